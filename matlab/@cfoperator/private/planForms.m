function plan = planForms(product, cache)
%PLANFORMS How APPLYCOMPOUND is to evaluate a product of NEWPRODUCT. The operator's CACHE keeps it.
%   PLAN.FORMS are equal to it, in the order in which to try them. PLAN.LABELLED is for further
%   ones, or []. PLAN.TOLERANCE is the loosest of its functions, and PLAN.MAYKEEP allows a kept
%   matrix. PLAN.CHAIN is the number of factors if all are functions, and otherwise zero.
plan = cache.Plan;
if ~isempty(plan)
  return
end
functions = functionFactors(product);
traits = productTraits(product);
plan = struct('tolerance', 0, 'absTol', 0, 'entrywise', false, 'mayKeep', ~traits.isSingle, ...
  'isReal', traits.isReal, 'labelled', [], 'forms', {{product}}, 'functions', numel(functions), ...
  'chain', ~traits.isCompound * traits.nodes);
isForced = false;
isNearIdentity = traits.isCompound;
for k = 1:numel(functions)
  factor = functions{k};
  options = factor.options;
  plan.tolerance = max(plan.tolerance, factor.tolerance);
  if isfield(options, 'AbsTol')
    plan.absTol = max(plan.absTol, options.AbsTol);
  end
  plan.entrywise = plan.entrywise || (isfield(options, 'Entrywise') && options.Entrywise);
  plan.mayKeep = plan.mayKeep && ~isempty(factor.kept);
  isForced = isForced || any(isfield(options, {'Degree', 'MaxIterations', 'Approximant'})) || ...
    (isfield(options, 'Method') && ~any(strcmpi(options.Method, {'auto', 'krylov'})));
  % S \ S is defined only if S has an inverse, which the product as it is written finds out.
  isForced = isForced || (~traits.isCompound && ~strcmp(factor.name, 'exp'));
  isNearIdentity = isNearIdentity && isempty(factor.operator) && ~isfield(options, 'Mass') && ...
    norm(double(factor.A), 1) <= 1;
end
if isempty(functions)
  plan.tolerance = defaultTolerance();
  plan.mayKeep = false;
end
if traits.isSingle
  plan.tolerance = max(plan.tolerance, double(eps('single')));
end
if traits.isCompound || hasCommutingNeighbours(product.factors)
  plan.labelled = labelProduct(product);
  forms = {product, expandProduct(plan.labelled, 0), []};
  if traits.isCompound
    forms{3} = expandProduct(plan.labelled, 1);
  end
  plan.forms = inOrderOfCost(forms, isNearIdentity, isForced);
end
cache.Plan = plan;
end

function yes = hasCommutingNeighbours(factors)
yes = false;
for k = 2:numel(factors)
  pair = labelProduct(newProduct(1, factors(k - 1:k)));
  if pair.factors{2}.base == 1
    yes = true;
    return
  end
end
end

function forms = inOrderOfCost(forms, isNearIdentity, isForced)
costs = cellfun(@costOf, forms);
if isNearIdentity && ~isempty(forms{3}) && ~hasIdentityTerm(forms{3})
  % The identities have cancelled, as they would in the other forms. This decides a tie.
  costs(3) = costs(3) - 0.5;
end
if isForced
  % The caller's choices were made for the function as it is written.
  costs(1) = -1;
end
[costs, order] = sort(costs);
forms = forms(order(isfinite(costs)));
end

function cost = costOf(product)
% In products with an f(A).
stepsOfGmres = 30;
if isempty(product)
  cost = Inf;
  return
end
cost = 0;
for k = 1:numel(product.factors)
  factor = product.factors{k};
  own = any(strcmp(factor.kind, {'function', 'solve'})) + sum(cellfun(@costOf, factor.parts));
  switch factor.kind
    case 'real'
      own = own / 2;
    case 'power'
      own = own * ceil(factor.value);
    case 'inverse'
      own = (own + 1) * stepsOfGmres;
  end
  cost = cost + own;
end
end

function yes = hasIdentityTerm(product)
yes = isscalar(product.factors) && strcmp(product.factors{1}.kind, 'sum') && ...
  any(cellfun(@(term) isempty(term.factors), product.factors{1}.parts));
end
