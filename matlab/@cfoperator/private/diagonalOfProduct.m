function y = diagonalOfProduct(product, cache, task, n)
%DIAGONALOFPRODUCT The 'diagonal' or the 'trace' of the product and the cache of a CFOPERATOR.
%   Either meets the tolerance, or warns.
traits = productTraits(product);
y = [];
if n == 0
  y = zeros(double(strcmp(task, 'trace')));
elseif traits.nodes == 1 && ~traits.isCompound
  y = ofFunction(product, task, n);
end
if n > 0 && isempty(y)
  y = ofFormula(planForms(product, cache), task, n);
end
checkRange(y);
if traits.isSingle
  y = cfinternal.toSingle(y);
end
end

function y = ofFunction(product, task, n)
% Y is [] if the function leaves the range, and only its columns can be scaled back into it.
factor = product.factors{1};
[scale, exponent] = splitColumns(double(product.scale));
exponent = exponent + product.exponent;
y = fromJava(factor, task, n, exponent <= 0);
if isempty(y) || (exponent > 1 && norm(y) < 1e-280)
  y = [];
  if ~strcmp(factor.name, 'exp') || ~isempty(factor.operator) || isfield(factor.options, 'Mass') || ...
      factor.projects
    return
  end
  % c exp(A) = exp(A + log(c) I).
  shift = (1 - 2 * any(strcmp(factor.turns, 'inverse'))) * exponent * log(2);
  factor.A = sparse(double(factor.A)) + shift * speye(n);
  y = fromJava(prepareFactor(factor), task, n, false);
  exponent = 0;
end
y = timesPowerOfTwo(scale * y, exponent);
end

function y = fromJava(factor, task, n, mayOverflow)
y = [];
try
  job = javaMethod([task 'Of'], 'org.cfmatrix.bridge.Jobs', factor.prepared);
  y = cfinternal.fetchResult(job, factor.operator, factor.options, n ^ strcmp(task, 'diagonal'), 1, false);
catch failure
  if ~mayOverflow || isempty(strfind([failure.identifier failure.message], 'cfmatrix:overflow'))
    cfinternal.raiseJavaError(failure);
  end
end
end

function y = ofFormula(plan, task, n)
% The columns meet the tolerance in norm. A diagonal that is smaller, or cancels, needs more digits.
tolerance = plan.tolerance;
for pass = 1:2
  both = operatorEntries(@(units) entriesWithErrors(plan, full(units)), n, 1:2, 1:n, plan.isReal);
  y = both(1, :).';
  if strcmp(task, 'trace')
    y = sum(y);
  end
  % A column's error may lie wholly in its diagonal entry, and all may have one sign.
  miss = norm(both(2, :), 1 + strcmp(task, 'diagonal'));
  if miss <= tolerance * norm(y) || max(miss, norm(y)) < realmin
    return
  end
  plan.tolerance = max(min(tolerance * norm(y) / miss / 10, 1) * tolerance / 10, 1e-14);
end
warning('cfmatrix:notConverged', ['The %s of an operator has the norm %.2g and an estimated error ' ...
  'of %.2g, which misses the relative tolerance %.2g. Its terms cancel, or a factor amplifies ' ...
  'the errors of the others: raise Tolerance.'], task, norm(y), miss, tolerance);
end

function both = entriesWithErrors(plan, units)
[columns, miss] = applyCompound(plan, units);
both = [columns(units ~= 0).'; miss];
end
