function [y, info] = computeOfOperator(call, task, operands, parameter, options)
%COMPUTEOFOPERATOR A TASK of COMPUTE where A, another operand or Mass is a CFOPERATOR.
%   [Y, INFO] = CALL(OPERANDS, PARAMETER, OPTIONS) computes it. A is OPERANDS{1}.
onMatrices = @(sizeOf) computeOnMatrices(@(x, given) call(x, parameter, given), operands, options, sizeOf);
if isscalar(operands)
  cfinternal.orderOf(operands{1}, options);
end
if strcmp(task, 'logDeterminant')
  [y, info] = logDeterminantOf(operands{1}, options);
  if isempty(y)
    [y, info] = onMatrices(@(s) max(1, abs(s)));
  elseif strcmp(precisionOf(operands{1}), 'single')
    y = cfinternal.toSingle(y);
  end
  return
end
reduced = [];
if any(strcmp(task, {'funmv', 'form', 'diagonal', 'trace'}))
  % These are linear in f(A).
  reduced = reduceFunction(operands{1}, char(parameter.toString()), options);
end
% Before so large a scalar, the vector might underflow.
if isempty(reduced) || reduced.scale > 1e130 || (reduced.shift ~= 0 && changesMeasure(reduced.options))
  [y, info] = onMatrices(@columnNorms);
  return
end
fn = parameter;
switch reduced.name
  case 'exp'
    fn = javaExponential(reduced.value);
  case 'power'
    fn = cfinternal.callJava('power', 'org.cfmatrix.MatrixFunction', reduced.value);
end
onMatrix = @(A, f, given) call([{A}, operands(2:end)], f, given);
if reduced.shift ~= 0
  identity = onMatrix(speye(length(operands{1})), cfinternal.javaFunction('sqrt'), []);
  [y, info] = addShift(@(given) onMatrix(reduced.A, fn, given), reduced, identity, @columnNorms);
else
  [y, info] = onMatrix(reduced.A, fn, reduced.options);
  if isempty(info.logNorm)
    y = reduced.scale * y;
  else
    y = sign(reduced.scale) * y;
    info.logNorm = info.logNorm + log(abs(reduced.scale));
  end
end
checkRange(y);
if reduced.isSingle
  y = cfinternal.toSingle(y);
end
end

function yes = changesMeasure(options)
yes = (isfield(options, 'Normalize') && options.Normalize) || (isfield(options, 'Entrywise') && options.Entrywise);
end
