function [y, miss, info, warningId] = applyCompound(plan, v)
%APPLYCOMPOUND Multiply full double columns V by the operator of PLANFORMS, without a warning.
%   Where a column misses the tolerance, because terms cancel or a factor amplifies an error, it is
%   computed again with more digits or in another form. MISS estimates each column's error.
%   INFO(1) is the record of the whole. A product of functions has a further one for each other factor.
cheapest = 1e-13; % Java takes far longer below this.
goal = struct('tolerance', plan.tolerance, 'entrywise', plan.entrywise, 'isRough', false, ...
  'cheapest', cheapest, 'mostRepeats', max(size(v, 1), 64));
if plan.chain ~= 1
  share = powerOfTen(plan.tolerance / max(10, 2 * plan.functions));
  goal.tolerance = min(plan.tolerance, max(share, cheapest));
end
[best, trial] = attempt([], plan, plan.forms{1}, v, goal);
[best, trial] = refine(best, trial, plan, v, cheapest);
tried = {};
for k = 2:numel(plan.forms) + ~plan.chain
  if ~any(best.open) || (k == 2 && ~plan.chain && isBeyondHelp(trial, plan))
    break
  elseif k <= numel(plan.forms)
    form = plan.forms{k};
  else
    form = expandProduct(plan.labelled, 2);
  end
  tried{end + 1} = productText(plan.forms{k - 1}); %#ok<AGROW>
  if ~isempty(form) && ~any(strcmp(productText(form), tried)) && ~(trial.stalled && hasInverse(form))
    [best, latest] = attempt(best, plan, form, v, goal);
    if latest.error < trial.error
      [best, trial] = refine(best, latest, plan, v, cheapest);
    end
  end
end
best = refineFully(best, trial, plan, v);
if any(best.open) && ~plan.entrywise && ~isBeyondHelp(trial, plan) && hasCheapEntries(trial.form)
  % What is amplified may be a small entry, which Java can get right in itself.
  goal.entrywise = true;
  best = attempt(best, plan, trial.form, v, goal);
end

% As from Java, a result that may overflow but has no reliable digit is zero, with a warning.
y = best.y;
miss = best.miss;
checkRange(y(:, best.errors < 0.5));
y(:, ~all(isfinite(y), 1)) = 0;
if plan.isReal && isreal(v)
  y = real(y);
end
[info, warningId] = report(best, plan);
end

function [best, trial] = attempt(best, plan, form, v, goal)
% Computes the open columns, and keeps the better ones. TRIAL says how the worst of them fared.
trial = struct('form', form, 'goal', goal, 'error', Inf, 'functionError', Inf, 'stalled', false);
isFirst = isempty(best);
if isFirst
  unknown = Inf(1, size(v, 2));
  best = struct('y', v, 'miss', unknown, 'errors', unknown, 'open', unknown > 0, ...
    'records', [], 'allRecords', []);
end
open = find(best.open);
try
  [y, miss, records, exponents] = evaluateProduct(form, v(:, open), goal);
catch failure
  if isFirst
    rethrow(failure);
  end
  rethrowUnlessNumerical(failure);
  return
end
errors = miss ./ columnNorms(y);
underflow = 2 * eps(0) * any(y, 1);
y = timesPowerOfTwo(y, exponents);
miss = timesPowerOfTwo(miss, exponents) + underflow;
errors = min(errors, plan.tolerance * miss / plan.absTol);
% An error below the smallest normal number is none, if the result has underflowed too.
errors(miss == 0 | (miss < realmin & columnNorms(y) < realmin)) = 0;
better = isFirst | miss < best.miss(open) | errors < min(best.errors(open), 0.5);
best.y(:, open(better)) = y(:, better);
best.miss(open(better)) = miss(better);
best.errors(open(better)) = errors(better);
best.open = best.errors > plan.tolerance & (best.errors >= 0.5 | all(isfinite(best.y), 1));
best.allRecords = [records, best.allRecords];
if any(better)
  best.records = records;
end
trial.error = max(errors);
trial.functionError = 0;
if ~isempty(records)
  record = mergeRecords(records);
  trial.functionError = record.info.errorEstimate;
  trial.stalled = isinf(trial.error) && strcmp(record.info.route, 'gmres');
end
end

function [best, trial] = refine(best, trial, plan, v, finest)
% The error is taken to be proportional to that of the functions, as long as they do as asked.
while any(best.open) && trial.functionError <= trial.goal.tolerance && trial.functionError > eps
  needed = trial.functionError * plan.tolerance / trial.error / 2;
  if needed < eps / 4
    % Out of reach. The result should still be as good as it cheaply can be.
    needed = 1e-13;
  end
  goal = trial.goal;
  goal.tolerance = max(powerOfTen(needed), finest);
  if goal.tolerance >= trial.functionError
    return
  end
  [best, trial] = attempt(best, plan, trial.form, v, goal);
end
end

function best = refineFully(best, trial, plan, v)
% For a large matrix the last digits take seconds for each column, and are seldom to be had.
% So one column shows whether they are.
finest = 1e-15;
open = find(best.open);
if numel(open) > 8 && size(v, 1) > orderLimit('small') / 2
  pilot = best;
  pilot.open(open(2:end)) = false;
  pilot = refine(pilot, trial, plan, v, finest);
  if pilot.open(open(1))
    return
  end
end
best = refine(best, trial, plan, v, finest);
end

function yes = isBeyondHelp(trial, plan)
% Whether a function misses the tolerance by itself, in a form that adds little to its error.
functions = functionFactors(trial.form);
yes = trial.functionError > plan.tolerance && trial.error <= 10 * trial.functionError && ...
  ~any(cellfun(@(factor) factor.isDerived, functions));
end

function yes = hasInverse(product)
% No form factorises a sum, so GMRES would stall on it again.
inFactor = @(factor) strcmp(factor.kind, 'inverse') || any(cellfun(@hasInverse, factor.parts));
yes = any(cellfun(inFactor, product.factors));
end

function yes = hasCheapEntries(form)
isCheap = @(A) isnumeric(A) && (size(A, 1) <= 16 || istriu(A) || istril(A));
yes = all(cellfun(@(factor) isCheap(factor.A), functionFactors(form)));
end

function x = powerOfTen(x)
x = 10 ^ floor(log10(x) + 1e-9);
end

function [info, warningId] = report(best, plan)
info = cfinternal.emptyInfo();
warningId = 'cfmatrix:notConverged';
cause = ['Its terms cancel, or a factor amplifies the errors of the others: raise Tolerance or set AbsTol. ' ...
  'To see only how far two operators differ, subtract their full matrices.'];
if ~isempty(best.records)
  record = mergeRecords(best.records);
  info = record.info;
  if ~info.converged && info.errorEstimate > plan.tolerance
    warningId = record.warningId;
    cause = ['One of its parts fell short. ' info.message];
  end
end
others = repmat(cfinternal.emptyInfo(), 1, max(plan.chain - 1, 0));
if plan.chain > 1 && numel(best.records) == plan.chain
  others = [best.records(end - 1:-1:1).info];
  info = best.records(end).info;
end
if ~isempty(best.allRecords)
  total = mergeRecords(best.allRecords);
  info.iterations = total.info.iterations - sum([others.iterations]);
  info.products = total.info.products - sum([others.products]);
end
[info.errorEstimate, worst] = max(best.errors);
info.converged = ~any(best.open);
if info.converged
  info.message = '';
elseif plan.chain ~= 1 || isempty(info.message)
  info.message = sprintf(['A product with an operator has the norm %.2g and an estimated error of ' ...
    '%.2g, which misses the relative tolerance %.2g. %s'], norm(best.y(:, worst)), ...
    best.miss(worst), plan.tolerance, cause);
end
info = [info, others];
end
