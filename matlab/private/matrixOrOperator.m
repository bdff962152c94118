function [F, info] = matrixOrOperator(A, fn, args, takesDegree)
%MATRIXOROPERATOR f(A) as a matrix if A is full and of order up to 128, and otherwise as an operator.
%   ARGS are the caller's options, which may begin with the length of the fraction if TAKESDEGREE.
%   INFO is the record of the call.
%   In a loop, each statement on the quick way is a measurable part of the time.
persistent isLoaded
[n, width, pages] = size(A);
method = 'entries';
options = [];
sent = [];
isSingle = 0;
isQuick = 0;
if isLoaded
  isQuick = n <= 128 && n == width && pages == 1 && n > 0 && nargout < 2 && isa(A, 'double') && ...
    ~issparse(A) && (~takesDegree || ischar(fn));
end
if isQuick && ~isempty(args)
  [sent, isQuick] = keptOptions(args, takesDegree, {'Size'});
end
if ~isQuick
  options = readCallOptions(args, takesDegree, {'Size'});
  info = cfinternal.emptyInfo();
  if isobject(A) || ~(isnumeric(A) || islogical(A)) || issparse(A) || n > 128
    F = cfoperator(A, fn, options);
    return
  end
  cfinternal.orderOf(A, options);
  if isfield(options, 'Mass') && isobject(options.Mass)
    % The operator knows how the error of that matrix affects the result.
    [F, info] = mtimes(cfoperator(A, fn, options), eye(n));
    F = full(F);
    return
  end
  [fn, options] = cfinternal.javaFunction(fn, options);
  isLoaded = true;
  if isa(A, 'single')
    options(1).SingleData = true;
  end
  sent = javaOptions(options, n);
  isSingle = isa(A, 'single') || (isfield(options, 'Mass') && isa(options.Mass, 'single'));
  if n == 0
    F = [];
    if isSingle
      F = single(F);
    end
    return
  elseif nargout > 1 || any(isfield(options, {'Function', 'Display'}))
    method = 'job';
  end
  A = double(A);
end

try
  if isreal(A)
    F = javaMethod(method, 'org.cfmatrix.bridge.PlainMatrices', A(:), [], fn, sent);
  else
    F = javaMethod(method, 'org.cfmatrix.bridge.PlainMatrices', real(A(:)), imag(A(:)), fn, sent);
  end
  count = numel(F);
  if count == 1 && ~isnumeric(F)
    [F, info] = cfinternal.fetchResult(F, [], options, n, n, nargout > 1);
  elseif count == n * n
    F = reshape(F, n, n);
  else
    F = reshape(complex(F(1:n * n), F(n * n + 1:count)), n, n);
  end
catch failure
  cfinternal.raiseJavaError(failure);
end
if isSingle
  F = cfinternal.toSingle(F);
end
end
