function [y, info] = compute(task, A, v, name, parameter, options, wantsInfo)
%COMPUTE The way through for every one-shot function: check, send, run, fetch.
%   TASK is a method of org.cfmatrix.bridge.Jobs. PARAMETER is the Java function for 'funmv', and
%   the times for 'expmv' and 'phimv'. NAME is what the caller's help calls V. OPTIONS is the
%   result of READOPTIONS.
hasTimes = ~strcmp(task, 'funmv');
if ~hasTimes && ~wantsInfo && isempty(options)
  info = [];
  y = computeSmall(task, A, v, parameter);
  if ~isempty(y)
    return
  end
end

if hasOperator({A, v}, options)
  call = @(x, p, given) compute(task, x{1}, x{2}, name, p, given, true);
  if hasTimes
    [y, info] = computeOnMatrices(@(x, given) call(x, parameter, given), {A, v}, options, @columnNorms);
  else
    [y, info] = computeOfOperator(call, {A, v}, parameter, options);
  end
  return
end
isHandle = isa(A, 'function_handle');
if isHandle
  n = size(v, 1);
else
  n = checkMatrix(A, 'A');
end
checkColumns(v, name, n);
inputs = size(v, 2);
count = inputs;
isSingle = isa(A, 'single') || isa(v, 'single') || ...
  (isfield(options, 'Mass') && isa(options.Mass, 'single'));
if hasTimes
  isSingle = isSingle || isa(parameter, 'single');
  count = numel(parameter);
  if strcmp(task, 'expmv')
    count = count * inputs;
  end
end

loadJava();
try
  if n * count * inputs == 0
    [y, info] = emptyResult(n, count, options, n);
  else
    vectors = (inputs + count) * (1 + ~isreal(v));
    operator = [];
    if isHandle
      [source, operator, options] = sendHandle(A, n, vectors, options);
      isSingle = isSingle || operator.isSingle;
    else
      source = sendMatrix(A, vectors);
    end
    if isa(A, 'single')
      options.SingleData = true;
    end
    javaOptions = [];
    if ~isempty(options)
      javaOptions = sendOptions(options, n);
    end
    if hasTimes
      parameter = sendColumns(parameter(:), 't');
    end
    job = javaMethod(task, 'org.cfmatrix.bridge.Jobs', source, sendColumns(v, name), parameter, ...
      javaOptions);
    [y, info] = fetchResult(job, operator, options, n, count, wantsInfo);
  end
catch failure
  raiseJavaError(failure);
end
if strcmp(task, 'expmv') && inputs > 1 && count > inputs && wantsInfo && ~isempty(info.logNorm)
  info.logNorm = reshape(info.logNorm, 1, inputs, []);
end
if isSingle
  y = toSingle(y);
end
end
