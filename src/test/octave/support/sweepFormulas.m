function passed = sweepFormulas(indices)
%SWEEPFORMULAS Compare seeded formulas of operators with their values in double-double arithmetic.
%   Prints each fault, then the count of each verdict. The verdicts and the targets are those of the
%   other sweeps. The condition is what a random perturbation of each matrix and each step does.
verdicts = {'accurate', 'unchecked', 'warned', 'refused', 'loose', 'missed', 'silently wrong', 'broken'};
counts = zeros(size(verdicts));
wellConditioned = 0;
for index = indices
  c = drawFormula(index);
  [truth, exponent] = reference(c, 0);
  effect = distance(c, 2 ^ -52, truth, exponent);
  if effect > c.tolerance / 1e4
    effect = max(effect, distance(c, 2 ^ -52, truth, exponent));
  end
  uncertainty = eps + 2 ^ -40 * effect;
  if effect > 0.01
    uncertainty = eps + distance(c, 2 ^ -92, truth, exponent);
  end
  isWell = effect <= c.tolerance / 100;
  start = tic();
  [verdict, detail] = judge(c, truth, exponent, uncertainty, isWell);
  counts = counts + strcmp(verdicts, verdict);
  wellConditioned = wellConditioned + isWell;
  if any(strcmp(verdict, verdicts(5:end))) || isscalar(indices) || toc(start) > 10
    printf('%s %d: %s, %s, %s, n=%d, tolerance=%g, %.1f s: %s\n', upper(verdict), index, c.formula, ...
      c.use, c.kind, numel(c.v), c.tolerance, toc(start), detail);
    fflush(stdout);
  end
end
printf('%d cases, %d well-conditioned', numel(indices), wellConditioned);
printf(', %d %s', [num2cell(counts); verdicts]{:});
printf('\n');
passed = ~any(counts(7:8)) && counts(5) <= numel(indices) / 1000 && counts(6) <= wellConditioned / 1000;
end

function [verdict, detail] = judge(c, truth, exponent, uncertainty, isWell)
bits = exponent + log2(max(abs(truth(:))));
try
  lastwarn('');
  shown = evalc('y = compute(c);');
catch failure
  detail = failure.message;
  if ~any(strcmp(failure.identifier, {'cfmatrix:overflow', 'cfmatrix:domain'}))
    verdict = 'broken';
  elseif ~(uncertainty < 0.01)
    verdict = 'unchecked';
  elseif strcmp(failure.identifier, 'cfmatrix:overflow') && bits > 1023
    verdict = 'refused';
  else
    verdict = 'broken';
  end
  return
end
% What has underflowed is no error.
half = fix(max(min(exponent, 2000), -2000) / 2);
errors = vecnorm(y * 2 ^ -half * 2 ^ (half - exponent) - truth, 2, 1) ./ vecnorm(truth, 2, 1);
errors(max(abs(y), [], 1) < realmin & exponent + log2(max(abs(truth), [], 1)) < -1021) = 0;
errors(isnan(errors)) = Inf;
miss = (max(errors) - uncertainty) / c.tolerance;
detail = sprintf('error %.1e. %s', max(errors), lastwarn());
if any(strfind(shown, 'warning: '))
  verdict = {'warned', 'missed'}{1 + isWell};
elseif miss > 10 && uncertainty < 0.01
  verdict = 'silently wrong';
elseif ~(uncertainty < c.tolerance)
  verdict = 'unchecked';
else
  verdict = {'accurate', 'loose'}{1 + (miss > 1)};
end
end

function y = compute(c)
matrices = cellfun(@(pages) c.Q * blocksOf(pages) * c.Q', c.pages, 'UniformOutput', false);
make = @(A, fn) cffunm(A, fn, 'Tolerance', c.tolerance);
n = numel(c.v);
X = evaluate(c.formula, make(matrices{1}, 'exp'), make(matrices{2}, 'exp'), make(matrices{3}, 'exp'), ...
  make(matrices{4} ^ 2, 'sqrt'), matrices{5}, speye(n));
switch c.use
  case {'right', 'loop'}
    for step = 1:1 + strcmp(c.use, 'loop') * (4 + n / 8)
      y = X * c.v;
    end
  case 'left'
    y = (c.v.' * X).';
  case 'divide'
    y = X \ c.v;
  case 'column'
    y = X(:, 1);
  otherwise
    y = feval(c.use, X);
end
end

function [y, exponent] = reference(c, noise)
% The result is Y * 2^EXPONENT.
P = cellfun(@(pages) Precise(pages, noise), c.pages, 'UniformOutput', false);
root = P{4};
for k = find(ismember('EFG', c.formula))
  P{k} = expm(P{k});
end
if noise > 0 && any(c.formula == 'S')
  % To first order, the root of a perturbed square.
  root = (root + root \ (root * root)) / 2;
end
X = evaluate(c.formula, P{1:3}, root, P{5}, scalarLike(root, 1));
v = c.v;
switch c.use
  case 'left'
    X = X.';
  case 'divide'
    X = inv(X);
  case 'column'
    v = eye(numel(v), 1);
  case {'full', 'diag', 'trace'}
    y = feval(c.use, full(c.Q * blocksOf(X.High) * c.Q')) + feval(c.use, full(c.Q * blocksOf(X.Low) * c.Q'));
    exponent = X.Exponent;
    return
end
X = X * Precise(reshape(full(c.Q' * v), c.order, 1, []), noise);
y = c.Q * X.High(:);
exponent = X.Exponent;
end

function d = distance(c, noise, truth, exponent)
[y, other] = reference(c, noise);
changes = vecnorm(y * 2 ^ (other - exponent) - truth, 2, 1) ./ vecnorm(truth, 2, 1);
changes(isnan(changes)) = Inf;
d = max(changes);
end

function X = evaluate(formula, E, F, G, S, M, I)
X = eval(formula);
end

function A = blocksOf(pages)
[m, ~, count] = size(pages);
[i, j, offset] = ndgrid(1:m, 1:m, m * (0:count - 1));
A = sparse(i(:) + offset(:), j(:) + offset(:), pages(:));
end
