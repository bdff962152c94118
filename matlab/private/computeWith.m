function [y, info] = computeWith(task, A, other, v, fn, options, wantsInfo)
%COMPUTEWITH As COMPUTE, for a call with one more operand.
%   TASK is 'form', with the columns u as OTHER, or 'frechet', with the direction D.
isForm = strcmp(task, 'form');
if hasOperator({A, other, v}, options)
  call = @(x, f, given) computeWith(task, x{:}, f, given, true);
  if isForm
    [y, info] = computeOfOperator(call, {A, other, v}, fn, options);
  else
    [y, info] = computeOnMatrices(@(x, given) call(x, fn, given), {A, other, v}, options, @columnNorms);
  end
  return
end
if isa(A, 'function_handle')
  n = size(v, 1);
else
  n = checkMatrix(A, 'A');
end
checkColumns(v, 'v', n);
count = size(v, 2);
if isForm
  checkColumns(other, 'u', n);
  height = size(other, 2);
  vectors = (height + count + 1) * (1 + ~(isreal(v) && isreal(other)));
else
  checkDirection(other, n);
  height = n;
  vectors = 2 * count * (1 + ~isreal(v));
end
isSingle = isa(A, 'single') || isa(other, 'single') || isa(v, 'single') || ...
  (isfield(options, 'Mass') && isa(options.Mass, 'single'));

loadJava();
try
  if n * height * count == 0
    [y, info] = emptyResult(height, count, options, n);
  else
    operators = cell(1, 2);
    [source, operators{1}, options] = sendOperand(A, 'A', n, vectors, options);
    if isForm
      second = sendColumns(other, 'u');
    else
      [second, operators{2}, options] = sendOperand(other, 'D', n, vectors, options);
    end
    isSingle = isSingle || any(cellfun(@(x) ~isempty(x) && x.isSingle, operators));
    if isa(A, 'single')
      options(1).SingleData = true;
    end
    job = javaMethod(task, 'org.cfmatrix.bridge.Jobs', source, second, sendColumns(v, 'v'), fn, ...
      sendOptions(options, n));
    [y, info] = fetchResult(job, operators, options, height, count, wantsInfo);
  end
catch failure
  raiseJavaError(failure);
end
if isSingle
  y = toSingle(y);
end
end

function checkDirection(D, n)
if isa(D, 'function_handle')
  return
elseif checkMatrix(D, 'D') ~= n
  invalidInput('D must be %d-by-%d, as A is, but it is %s.', n, n, describe(D));
end
checkFinite(D, 'D');
end

function [source, operator, options] = sendOperand(A, name, n, vectors, options)
operator = [];
if isa(A, 'function_handle')
  [source, operator, options] = sendHandle(A, n, vectors, options, name);
else
  source = sendMatrix(A, vectors);
end
end
