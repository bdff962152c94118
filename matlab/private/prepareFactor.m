function factor = prepareFactor(factor)
%PREPAREFACTOR Build the Java side of one factor of a CFOPERATOR.
%   FACTOR has the fields A, fn, options, n and turns. This adds prepared, an
%   org.cfmatrix.PreparedFunction, and operator, name and isSingle; and kept, which is
%   [] or a cfinternal.KeptMatrices, with the slot for the factor's turns.
fn = javaFunction(factor.fn);
options = factor.options;
factor.name = char(fn.toString());
factor.operator = [];
factor.prepared = [];
factor.kept = [];
factor.slot = 1;
if mayKeepMatrix(factor)
  factor.kept = cfinternal.KeptMatrices();
end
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
catch failure
  raiseJavaError(failure);
end
end

function yes = mayKeepMatrix(factor)
% Other options ask for a certain method, or for more than the norm of the error.
harmless = isfield(factor.options, {'Tolerance', 'Mass', 'Cut', 'Threads', 'Size'});
largestOrder = 512;
yes = ~isa(factor.A, 'function_handle') && factor.n > 1 && factor.n <= largestOrder && ...
  (isempty(factor.options) || numel(fieldnames(factor.options)) == nnz(harmless));
end
