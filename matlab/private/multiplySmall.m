function y = multiplySmall(factor, v)
%MULTIPLYSMALL Multiply a finite, full, double column by a small stored factor of a CFOPERATOR.
%   That takes the factor's kept matrix if it can, and otherwise one call of Java.
n = factor.n;
if ~isempty(factor.kept)
  y = multiply(factor.kept, factor.slot, v);
  if ~isempty(y)
    return
  elseif countProduct(factor.kept, factor.slot, n)
    keepMatrix(factor);
  end
end
y = javaMethod('multiply', 'org.cfmatrix.bridge.SmallCalls', factor.prepared, real(v), imag(v));
y = fetchSmall(y, n);
end

function keepMatrix(factor)
% A column that fails is no error of the caller's, whose vectors may have no weight there.
n = factor.n;
try
  javaMethod('require', 'org.cfmatrix.runtime.Heap', 4 * 8 * n * n, 'The matrix of the operator');
  job = javaMethod('multiply', 'org.cfmatrix.bridge.Jobs', factor.prepared, sendColumns(eye(n), 'v'));
  result = runJob(job, [], [], []);
catch
  return
end
if result.converged()
  F = reshape(result.columns(0, n, false), n, n);
  if ~result.isReal()
    F = complex(F, reshape(result.columns(0, n, true), n, n));
  end
  tolerance = javaMethod('defaultTolerance', 'org.cfmatrix.bridge.SmallCalls');
  if isfield(factor.options, 'Tolerance')
    tolerance = factor.options.Tolerance;
  end
  details = result.details();
  keep(factor.kept, factor.slot, F, details.errorEstimate(), tolerance);
end
end
