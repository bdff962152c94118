function factor = prepareFactor(factor)
%PREPAREFACTOR Build the Java side of one factor of a CFOPERATOR.
%   FACTOR has the fields A, fn, options, n and turns. This adds prepared, an
%   org.cfmatrix.PreparedFunction, and kept, operator, name and isSingle.
fn = javaFunction(factor.fn);
options = factor.options;
factor.name = char(fn.toString());
factor.operator = [];
factor.prepared = [];
factor.kept = [];
factor.isSingle = isa(factor.A, 'single') || ...
  (isfield(options, 'Mass') && isa(options.Mass, 'single'));
try
  if factor.n == 0
    sendOptions(options, 0);
    return
  elseif isa(factor.A, 'function_handle')
    [source, factor.operator, options] = sendHandle(factor.A, factor.n, 2, options);
    factor.isSingle = factor.isSingle || factor.operator.isSingle;
  else
    source = sendMatrix(factor.A, 2);
  end
  if isa(factor.A, 'single')
    options.SingleData = true;
  end
  job = javaMethod('prepare', 'org.cfmatrix.bridge.Jobs', source, fn, ...
    sendOptions(options, factor.n));
  factor.prepared = runJob(job, factor.operator, options, []);
  for k = 1:numel(factor.turns)
    factor.prepared = javaMethod(factor.turns{k}, factor.prepared);
  end
  factor.kept = keptMatrix(factor);
catch failure
  raiseJavaError(failure);
end
end

function kept = keptMatrix(factor)
% An org.cfmatrix.bridge.KeptMatrix, or []. Other options ask for more than a norm of the error.
kept = [];
options = factor.options;
harmless = isfield(options, {'Tolerance', 'Mass', 'Cut', 'Threads', 'Size'});
if isempty(factor.operator) && (isempty(options) || numel(fieldnames(options)) == nnz(harmless))
  tolerance = 0;
  if isfield(options, 'Tolerance')
    tolerance = options.Tolerance;
  end
  kept = javaMethod('of', 'org.cfmatrix.bridge.KeptMatrix', factor.prepared, tolerance);
end
end
