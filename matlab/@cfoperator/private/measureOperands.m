function [given, nearby, traits] = measureOperands(operands, options)
%MEASUREOPERANDS Replace each CFOPERATOR among the OPERANDS, and as Mass in the OPTIONS, by its matrix.
%   GIVEN and NEARBY have the fields operands and options. The matrices of NEARBY differ by
%   TRAITS.EXCESS times the estimated error, so that its effect on a result stands out from the
%   result's own error. With 'Cut', 'above' they differ by the side of any eigenvalue that is in doubt.
%   TRAITS.TOLERANCE is that of the OPTIONS, or else the loosest of the operators.
traits = struct('excess', 32, 'tolerance', 0, 'isSingle', false);
count = numel(operands);
if isfield(options, 'Mass')
  operands{end + 1} = options.Mass;
end
others = operands;
first = operands{1};
for k = find(cellfun('isclass', operands, 'cfoperator'))
  E = operands{k};
  [product, cache] = partsOf(E);
  plan = planForms(product, cache);
  if isempty(cache.Measured)
    [F, sample] = matrixWithError(plan, length(E));
    cache.Measured = {F, F + traits.excess * sample};
  end
  [operands{k}, others{k}] = cache.Measured{:};
  traits.tolerance = max(traits.tolerance, plan.tolerance);
  traits.isSingle = traits.isSingle || strcmp(precisionOf(E), 'single');
end
if isfield(options, 'Cut') && strcmpi(options.Cut, 'above') && isa(first, 'cfoperator')
  shift = shiftAcrossCut(partsOf(first), operands([1, count + 1:end]), others([1, count + 1:end]));
  if ~isempty(shift)
    others{1} = operands{1} + shift;
    traits.excess = 1;
  end
end
if isfield(options, 'Tolerance')
  traits.tolerance = options.Tolerance;
end
given = struct('operands', {operands(1:count)}, 'options', {options});
nearby = struct('operands', {others(1:count)}, 'options', {options});
if isfield(options, 'Mass')
  given.options.Mass = operands{end};
  nearby.options.Mass = others{end};
end
end

function [F, sample] = matrixWithError(plan, n)
% F has all the digits that are cheap, and SAMPLE resembles its error.
[F, sample] = deal([]);
if n == 0
  return
end
% Java takes far longer below 1e-13, and the functions of a formula need a digit more than the whole.
plan.tolerance = min(plan.tolerance, 1e-12 / (1 + 9 * (plan.chain == 1)));
errors = cfinternal.Memo();
F = operatorEntries(@(units) columnsNotingErrors(plan, full(units), errors), n, 1:n, 1:n, plan.isReal);
norms = columnNorms(F);
miss = max(min(errors.Value, norms + 2 * eps(0)), eps / 2 * norms);
% Rounding is like noise. The error of a function of A is another one, as the identity is.
noise = unitColumns(reshape(cfinternal.fixedNoise(n ^ 2), n, n) .* (F ~= 0));
sample = (noise / 2 + eye(n)) .* miss;
if all(columnNorms(F - F') <= 4 * miss)
  % A Hermitian matrix has the quicker routes, and a Mass may need to be one.
  [F, sample] = deal(F / 2 + F' / 2, sample / 2 + sample' / 2);
end
end

function columns = columnsNotingErrors(plan, units, errors)
[columns, miss] = applyCompound(plan, units);
errors.Value = [errors.Value, miss];
end
