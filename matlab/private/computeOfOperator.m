function [y, info] = computeOfOperator(call, operands, fn, options)
%COMPUTEOFOPERATOR A result that is linear in f(A), where A, another operand or Mass is a CFOPERATOR.
%   [Y, INFO] = CALL(OPERANDS, FN, OPTIONS) computes it. A is OPERANDS{1}, and FN the Java function.
reduced = reduceFunction(operands{1}, char(fn.toString()), options);
if isempty(reduced)
  [y, info] = computeOnMatrices(@(x, given) call(x, fn, given), operands, options, @columnNorms);
  return
end
switch reduced.name
  case 'exp'
    fn = javaExponential(reduced.value);
  case 'power'
    fn = callJava('power', 'org.cfmatrix.MatrixFunction', reduced.value);
end
[y, info] = call([{reduced.A}, operands(2:end)], fn, reduced.options);
if isempty(info.logNorm)
  y = reduced.scale * y;
  checkRange(y);
else
  y = sign(reduced.scale) * y;
  info.logNorm = info.logNorm + log(abs(reduced.scale));
end
if reduced.isSingle
  y = toSingle(y);
end
end
