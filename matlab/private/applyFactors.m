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
    if count == 1 && ~wantsInfo && ~isempty(factor.kept)
      product = multiplyKept(factor.kept, full(double(y)), n);
      if ~isempty(product)
        y = product;
        continue
      end
      job = javaMethod('countProduct', factor.kept);
      if ~isempty(job)
        runJob(job, [], [], []);
      end
    end
    if count == 1 && ~wantsInfo && isSmallAndPlain(factor, y)
      y = javaMethod('multiply', 'org.cfmatrix.bridge.SmallCalls', factor.prepared, y);
      if ~isnumeric(y)
        y = fetchResult(y, [], [], n, 1, false);
      end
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
yes = isempty(factor.operator) && ~isfield(factor.options, 'Display') && isa(v, 'double') && ...
  isreal(v) && ~issparse(v) && factor.n > 1 && factor.n <= pieceLength() && all(isfinite(v));
end
