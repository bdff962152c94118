function [x, miss, records, exponents] = solveOperator(factor, b, goal)
%SOLVEOPERATOR Apply a factor of the kind 'inverse'. The rest is as for EVALUATEPRODUCT.
%   A small sum is formed. A larger one goes to GMRES, and is formed only if that takes as long.
[n, count] = size(b);
memo = factor.memo;
if isempty(memo.Range)
  % The sum is scaled into the range.
  goal.isRough = true;
  [~, ~, ~, memo.Range] = evaluateProduct(factor.parts{1}, cfinternal.fixedNoise(n), goal);
end
goal.isRough = false;
factor.parts{1}.exponent = factor.parts{1}.exponent - memo.Range;
exponents = repmat(-memo.Range, 1, count);
mayForm = n <= orderLimit('large');
if n > orderLimit('small') && ~(mayForm && (count > n / 50 || isfield(memo.Value, 'matrix')))
  steps = 6000;
  if mayForm
    steps = ceil(n / 8);
  end
  [x, miss, records, stalled] = solveByGmres(factor, b, goal, steps);
  if ~(stalled && mayForm)
    return
  end
end
[x, miss, records] = solveByForming(factor, b, goal);
end

function [x, miss, records] = solveByForming(factor, b, goal)
% Residuals come from the sum itself, so its matrix need be no more than roughly right.
memo = factor.memo;
if ~isfield(memo.Value, 'matrix')
  memo.Value = formSum(factor, size(b, 1), goal);
end
[x, miss, records, stalled] = refineSolution(factor, memo.Value, b, goal);
if stalled && memo.Value.tolerance > goal.tolerance
  memo.Value = formSum(factor, size(b, 1), goal);
  [x, miss, records] = refineSolution(factor, memo.Value, b, goal);
end
end

function formed = formSum(factor, n, goal)
F = evaluateProduct(factor.parts{1}, full(eye(n)), goal);
if rcond(F) == 0
  error('cfmatrix:domain', 'The sum of operators is singular to working precision, and has no inverse.');
end
% The gain is what the inverse does to an error of no particular direction.
formed = struct('tolerance', goal.tolerance, 'matrix', {newFactor('solve', {}, F)}, ...
  'gain', norm(inv(F), 'fro') / sqrt(n));
end

function [x, miss, records, stalled] = refineSolution(factor, formed, b, goal)
x = solveMatrix(formed.matrix, b);
% The error of a product with X may have the direction of X.
norms = columnNorms(x);
gain = max(formed.gain, columnNorms(solveMatrix(formed.matrix, x ./ max(norms, realmin))));
records = struct('info', {}, 'warningId', {});
for step = 1:4
  [y, noise, latest] = evaluateProduct(factor.parts{1}, x, goal);
  records = mergeRecords([records, latest]);
  correction = solveMatrix(formed.matrix, b - y);
  x = x + correction;
  change = columnNorms(correction);
  miss = gain .* noise + eps * norms;
  stalled = any(change > max(miss, goal.tolerance * norms));
  if ~stalled
    break
  end
end
miss = miss + change;
end

function [x, miss, records, stalled] = solveByGmres(factor, b, goal, steps)
[n, count] = size(b);
multiply = @(v) evaluateProduct(factor.parts{1}, v, goal);
memo = factor.memo;
if isempty(memo.Value)
  % B may have too little weight on the smallest singular values to show them.
  [~, ~, gain, ~, stalled] = restartedGmres(multiply, cfinternal.fixedNoise(n), 0.01 / sqrt(n), steps);
  memo.Value = struct('gain', gain, 'stalled', stalled);
end
stalled = memo.Value.stalled;
if stalled
  % No number of steps would make the result trustworthy.
  steps = min(steps, 50);
end
x = zeros(n, count);
miss = zeros(1, count);
records = struct('info', {}, 'warningId', {});
for j = find(any(b, 1))
  if stalled && n <= orderLimit('large')
    return
  end
  [x(:, j), residual, gain, latest, failed] = ...
    restartedGmres(multiply, b(:, j), goal.tolerance, steps);
  miss(j) = max(gain, memo.Value.gain) * residual;
  records = mergeRecords([records, latest]);
  stalled = stalled || failed;
end
if memo.Value.stalled
  % The sum may be singular.
  miss(any(b, 1)) = Inf;
end
end
