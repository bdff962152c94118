function [y, info] = compute(task, A, operands, names, parameter, options, wantsInfo)
%COMPUTE The way through for every one-shot function: check, send, run, fetch.
%   TASK is a method of org.cfmatrix.bridge.Jobs. OPERANDS is a cell of what it takes after A: nothing,
%   the vectors, or before those u or D, and last a logical pattern S. NAMES is what the caller's help calls them. PARAMETER is the
%   Java function, the times for 'expmv' and 'phimv', or []. OPTIONS is the result of READOPTIONS.
if cfinternal.hasOperator([{A}, operands], options)
  call = @(x, p, given) cfinternal.compute(task, x{1}, x(2:end), names, p, given, true);
  [y, info] = cfoperator.computeOf(call, task, [{A}, operands], parameter, options);
  return
end

if isa(A, 'function_handle') && ~isempty(operands)
  n = size(operands{end}, 1);
else
  n = cfinternal.orderOf(A, options);
end
hasTimes = any(strcmp(task, {'expmv', 'phimv'}));
[height, count, vectors] = checkOperands(task, operands, names, parameter, n);
isSingle = any(cellfun('isclass', [{A, parameter}, operands], 'single')) || ...
  (isfield(options, 'Mass') && isa(options.Mass, 'single'));

cfinternal.loadJava();
try
  if n * height * count * vectors == 0
    [y, info] = cfinternal.emptyResult(height, count, options, n);
  else
    [source, operator, options, ofSingle] = ...
      cfinternal.sendOperand(A, 'A', n, vectors, options, hasTimes && ~isreal(operands{1}));
    isSingle = isSingle || ofSingle;
    sent = operands;
    for k = 1:numel(operands)
      if strcmp(names{k}, 'D')
        [sent{k}, direction, options, ofSingle] = ...
          cfinternal.sendOperand(plainDirection(operands{k}), 'D', n, vectors, options);
        operator = {operator, direction};
        isSingle = isSingle || ofSingle;
      elseif strcmp(names{k}, 'S')
        sent{k} = cfinternal.sendMatrix(operands{k}, 0);
      else
        sent{k} = cfinternal.sendColumns(operands{k}, names{k});
      end
    end
    if hasTimes
      sent{end + 1} = cfinternal.sendColumns(parameter(:), 't');
    elseif ~strcmp(task, 'logDeterminant')
      sent{end + 1} = parameter;
    end
    javaOptions = [];
    if ~isempty(options)
      javaOptions = cfinternal.sendOptions(options, n);
    end
    job = javaMethod(task, 'org.cfmatrix.bridge.Jobs', source, sent{:}, javaOptions);
    [y, info] = cfinternal.fetchResult(job, operator, options, height, count, wantsInfo);
  end
catch failure
  cfinternal.raiseJavaError(failure);
end
if wantsInfo && strcmp(task, 'expmv') && ~isempty(info.logNorm) && numel(parameter) > 1 && ...
    ~iscolumn(operands{1})
  info.logNorm = reshape(info.logNorm, 1, size(operands{1}, 2), []);
end
if isSingle
  y = cfinternal.toSingle(y);
end
end

function [height, count, vectors] = checkOperands(task, operands, names, times, n)
% The size of the result, and the real vectors that it and the operands take; 0 if there is no input.
height = n;
if isempty(operands)
  height = n ^ strcmp(task, 'diagonal');
  count = 1;
  vectors = 2;
  return
elseif strcmp(names{end}, 'S')
  height = nnz(operands{end});
  count = 1;
  vectors = 2 * height / max(n, 1);
  return
end
v = operands{end};
cfinternal.checkColumns(v, names{end}, n);
inputs = size(v, 2);
count = inputs;
switch task
  case 'expmv'
    count = inputs * numel(times);
  case 'phimv'
    count = numel(times);
  case 'form'
    cfinternal.checkColumns(operands{1}, 'u', n);
    height = size(operands{1}, 2);
    vectors = (height + count + 1) * (1 + ~(isreal(v) && isreal(operands{1})));
    return
  case 'frechet'
    checkDirection(plainDirection(operands{1}), n);
end
vectors = (inputs > 0) * (inputs + count) * (1 + ~isreal(v));
end

function D = plainDirection(D)
% Java tells the products with D from those with A only for a handle that it has been sent as D.
if isa(D, 'cfprepare')
  [D, options] = unprepared(D, []);
  if isfield(options, 'Mass')
    cfinternal.invalidInput('D was prepared with Mass. Pass the change of A itself.');
  end
end
end

function checkDirection(D, n)
if isa(D, 'function_handle')
  return
elseif cfinternal.checkMatrix(D, 'D') ~= n
  cfinternal.invalidInput('D must be %d-by-%d, as A is, but it is %s.', n, n, cfinternal.describe(D));
end
cfinternal.checkFinite(D, 'D');
end
