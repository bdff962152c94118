function [y, info] = applyFactors(factors, v, wantsInfo)
%APPLYFACTORS Multiply checked columns V by the factors of a CFOPERATOR, from right to left.
[n, count] = size(v);
y = v;
info = [];
if isempty(v)
  y = zeros(n, count);
  info = emptyInfo();
  return
end
try
  for k = numel(factors):-1:1
    factor = factors{k};
    if count == 1 && ~wantsInfo && isSmallAndPlain(factor, y)
      y = multiplySmall(factor, full(double(y)));
      continue
    end
    javaMethod('require', 'org.cfmatrix.runtime.Heap', 2 * 8 * numel(y) * (1 + ~isreal(y)), ...
      'Holding the vectors and the result');
    job = javaMethod('multiply', 'org.cfmatrix.bridge.Jobs', factor.prepared, sendColumns(y, 'v'));
    [y, latest] = fetchResult(job, factor.operator, factor.options, n, count, wantsInfo);
    if wantsInfo
      info = [latest, info]; %#ok<AGROW>
    end
  end
catch failure
  raiseJavaError(failure);
end
end

function yes = isSmallAndPlain(factor, v)
% As in COMPUTESMALL: such a product takes one call of Java.
yes = isempty(factor.operator) && ~isfield(factor.options, 'Display') && factor.n > 1 && ...
  factor.n <= pieceLength() && all(isfinite(v));
end
