function tests = test_forms()
% Forms, derivatives and normalised columns, against dense functions.
tests = localfunctions();
end

function testNormalizeWarnsOfAHandleThatUnderflows()
A = gallery('tridiag', 300, -1, 3, -1);
for t = [735 1000]
  assertWarning('cfmatrix:notConverged', ...
    @() cffunmv(A, ones(300, 1), @(z) exp(-t * z), 'Normalize', true));
end
end

function [A, D, M, V] = problem(n, isComplex)
randn('seed', n);
rand('seed', n);
A = sprandn(n, n, 4 / n) / 4 + 3 * speye(n);
D = sprandn(n, n, 3 / n);
M = spdiags(1 + rand(n, 1), 0, n, n) + gallery('tridiag', n) / 8;
V = randn(n, 2);
if isComplex
  A += 0.2i * sprandn(A);
  V += 1i * randn(n, 2);
end
end

function [Q, lambda] = tightFrame(H)
% f(H) is Q * diag(f(lambda)) * Q', with each eigenvalue twice. This takes the real form of H, as
% Octave can crash in a large complex EIG while Java runs.
[R, lambda] = eig(full([real(H), -imag(H); imag(H), real(H)]), 'vector');
Q = (R(1:end / 2, :) + 1i * R(end / 2 + 1:end, :)) / sqrt(2);
end

function y = byBlock(f, A, D, v)
n = rows(A);
F = f(full([A, D; zeros(n), A]));
y = F(1:n, n + 1:end) * v;
end

function testFormsInEveryShape()
for isComplex = [false true]
  [A, ~, M, V] = problem(60, isComplex);
  U = [V, ones(60, 1), (1:60)'];
  assertClose(cfform(A, U, V, 'exp'), U' * expm(full(A)) * V);
  assertClose(cfform(A, V, U, 'sqrt'), V' * sqrtm(full(A)) * U);
  assertClose(cfform(@(x) A * x, V, U, @exp), V' * expm(full(A)) * U);
  assertClose(cfform(A, V, V, 'exp', 'Mass', M), V' * expm(full(M \ A)) * V);
end
end

function testQuadraticFormIsRealAndTakesHalfTheProducts()
[A, ~, ~, V] = problem(400, true);
H = 4 * (A + A') - 24 * speye(400);
v = V(:, 1);
[Q, lambda] = tightFrame(H);
weights = abs(Q' * v)' .^ 2;
[s, info] = cfform(@(x) H * x, v, v, 'cos');
[~, whole] = cffunmv(@(x) H * x, v, 'cos');
assertClose(s, weights * cos(lambda));
assert(isreal(s) && strcmp(info.route, 'gauss') && info.products < 0.7 * whole.products);
assertClose(cfform(H, v, v, @erfc), weights * erfc(lambda));
end

function testFormOfUnconnectedPartsIsExactlyZero()
A = blkdiag(gallery('tridiag', 300), gallery('tridiag', 300)) + speye(600);
u = [ones(300, 1); zeros(300, 1)];
[s, info] = cfform(A, u, flipud(u), 'log');
assert(s == 0 && info.converged);
end

function testFormThatCancels()
S = spdiags(ones(300, 1) * [-1 1], [-1 1], 300, 300);
v = cos((1:300)' .^ 2);
s = assertRightOrWarns(@() cfform(S, v, v, 'sinh'), 0);
assert(abs(s) < 1e-11 * (v' * v));
end

function testFormKeepsTheOptionsOfTheCut()
A = gallery('tridiag', 40) - speye(40);
v = (1:40)';
assertError('cfmatrix:domain', 'eigenvalue', @() cfform(A, v, v, 'sqrt'));
[Q, lambda] = eig(full(A), 'vector');
assertClose(cfform(A, v, v, 'sqrt', 'Cut', 'above'), (Q' * v)' .^ 2 * sqrt(lambda));
end

function testDerivativesInEveryShape()
for isComplex = [false true]
  [A, D, M, V] = problem(60, isComplex);
  expected = byBlock(@expm, A, D, V);
  assertClose(cffrechetmv(A, D, V, 'exp'), expected);
  assertClose(cffrechetmv(@(x) A * x, D, V, 'exp'), expected);
  assertClose(cffrechetmv(A, @(x) 1e-200i * (D * x), V, 'exp') * 1e200, 1i * expected);
  assertClose(cffrechetmv(@(x) A * x, @(x) D * x, V, 'sqrt'), byBlock(@sqrtm, A, D, V));
  assertClose(cffrechetmv(A, D, V, 'exp', 'Mass', M), byBlock(@expm, M \ A, M \ D, V));
  assertClose(cffrechetmv(A, D, V, @(z) 1 ./ (1 + z)), -(A + speye(60)) \ (D * ((A + speye(60)) \ V)));
end
assertClose(cffrechetmv(2, 3, 5, @erfc), -30 / sqrt(pi) * exp(-4));
end

function testDerivativeOfAFractionalLaplacianInTheWeightOfAnEdge()
L = gallery('poisson', 12);
L -= diag(sum(L));
e = sparse([1 2], 1, [1 -1], 144, 1);
v = cos((1:144)' .^ 2);
[Q, lambda] = eig(full(L), 'vector');
Q = Q(:, 2:end);
root = sqrt(lambda(2:end));
expected = Q * (((Q' * e) * (e' * Q) ./ (root + root')) * (Q' * v));
assertClose(cffrechetmv(L, e * e', v, 'sqrt'), expected);
assertError('cfmatrix:domain', 'no derivative', @() cffrechetmv(L, speye(144), v, 'sqrt'));
assertError('cfmatrix:domain', 'eigenvalue', @() cffrechetmv(L, 0 * L, v, 'log'));
end

function testDerivativeOfCoshWhereItsExponentialsCancel()
% Around the changed entry A is so small that only the quadratic term counts.
n = 40;
A = -1e-20 * gallery('tridiag', n);
A(1, 1) = -5;
v = (1:n)';
D = sparse(20, 21, 1, n, n);
[y, info] = cffrechetmv(A, D, v, 'cosh', 'Tolerance', 1e-5);
assert(info.converged);
assertClose(y, (A * D * v + D * A * v) / 2, 1e-5);
end

function testZeroDerivativesHaveNoWarning()
[A, D, ~, V] = problem(300, false);
assert(cffrechetmv(A, 0 * D, V, 'exp'), zeros(300, 2));
assert(cffrechetmv(A, @(x) 0 * x, V, 'exp'), zeros(300, 2));
assert(cffrechetmv(blkdiag(A, A), blkdiag(D, 0 * D), [0 * V; V], 'exp'), zeros(600, 2));
end

function testNormalizeInImaginaryTime()
[A, ~, ~, V] = problem(300, true);
H = A + A';
t = [-1000, 0, 700];
[Q, lambda] = tightFrame(H);
[Y, info] = cfexpmv(H, V, t, 'Normalize', true);
assert(size(info.logNorm), [1 2 3]);
for k = 1:3
  top = max(t(k) * lambda);
  y = Q * (exp(t(k) * lambda - top) .* (Q' * V));
  assertClose(Y(:, :, k), y ./ vecnorm(y));
  assert(info.logNorm(:, :, k), top + log(vecnorm(y)), 1e-9);
end
[s, info] = cfform(-1000 * H, V(:, 1), V(:, 1), 'exp', 'Normalize', true);
weights = abs(Q' * V(:, 1))' .^ 2;
assert([s, info.logNorm], [1, log(weights * exp(1000 * (lambda(1) - lambda))) - 1000 * lambda(1)], 1e-9);
end

function testNormalizeInEveryOneShotFunction()
[A, D, ~, V] = problem(30, false);
calls = {@(varargin) cffunmv(A, V, 'cos', varargin{:}), @(varargin) cfsqrtmv(A, V, varargin{:}), ...
  @(varargin) cfinvsqrtmv(A, V, varargin{:}), @(varargin) cflogmv(A, V, varargin{:}), ...
  @(varargin) cfpowmv(A, V, 0.3, varargin{:}), @(varargin) cfphimv(A, V, [1 2], varargin{:}), ...
  @(varargin) cfform(A, V, V, 'exp', varargin{:}), @(varargin) cffrechetmv(A, D, V, 'exp', varargin{:})};
for k = 1:numel(calls)
  [plain, info] = calls{k}();
  assert(isempty(info.logNorm));
  [y, info] = calls{k}('Normalize', true);
  assert(vecnorm(y), [1 1], 1e-15);
  assertClose(y .* exp(info.logNorm), plain);
end
[y, info] = cfphimv(2, [1 2], 3000, 'Normalize', true);
assert([y, info.logNorm], [1, 6000 + log(2)], 1e-10);
[y, info] = cfexpmv(A, zeros(30, 1), 'Normalize', true);
assert(~any(y) && info.logNorm == -Inf && info.converged);
end

function testEmptyAndSingleInput()
assert(cfform([], zeros(0, 2), zeros(0, 3), 'exp'), zeros(2, 3));
assert(size(cfform(eye(2), zeros(2, 0), ones(2, 3), 'exp')), [0 3]);
assert(size(cffrechetmv(eye(2), eye(2), zeros(2, 0), 'exp')), [2 0]);
assert(cfform(1, single(2), 3, 'exp'), single(6 * e), 1e-5);
assert(cffrechetmv(1, single(2), 3, 'exp'), single(6 * e), 1e-5);
end

function testBadInput()
A = [2 1; 0 3];
v = [1; 2];
bad = @(words, call) assertError('cfmatrix:invalidInput', words, call);
bad('cfform(A, u, v', @() cfform(A, v, v));
bad('u must have 2 rows', @() cfform(A, v', v, 'exp'));
bad('u(2) is NaN', @() cfform(A, [1; NaN], v, 'exp'));
bad('D must be 2-by-2', @() cffrechetmv(A, 1, v, 'exp'));
bad('D(2,1) is Inf', @() cffrechetmv(A, [1 1; Inf 1], v, 'exp'));
bad('handle D must return', @() cffrechetmv(A, @(x) 1, v, 'exp'));
bad('D is not linear', @() cffrechetmv(A, @(x) x + 1, v, 'exp'));
bad('entries of D', @() cffrechetmv(A, @(x) x, v, 'exp', 'Method', 'direct'));
bad('Normalize must be true or false', @() cfexpmv(A, v, 'Normalize', 'yes'));
bad('linear', @() cfexpm(A, 'Normalize', true));
bad('linear', @() cfmatrix(A, 'exp', 3, 'Normalize', true));
assertError('cfmatrix:overflow', '', @() cfform(A, 1e200 * v, 1e200 * v, 'exp'));
assertError('cfmatrix:overflow', '', @() cffrechetmv(A, 1e200 * A, 1e200 * v, 'exp'));
end
