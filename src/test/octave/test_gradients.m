function tests = test_gradients()
% cfgradient, against the block matrix and against cffrechetmv.
tests = localfunctions();
end

function G = byBlock(A, u, v, f)
n = rows(A);
F = f(full([A, v * u'; zeros(n), A]));
G = F(1:n, n + 1:end).';
end

function check(G, exact, S)
assertClose(full(G(:)), full(exact(:) .* (S(:) ~= 0)));
end

function Q = generator(n, density)
Q = sprand(n, n, density) + circshift(speye(n), 1);
Q = Q - diag(sum(Q, 2));
end

function testSmallComplexMatrix()
A = 3 * eye(5) + (randn(5) + 1i * randn(5)) / 2;
A(2, 4) = 0;
u = randn(5, 2) + 1i * randn(5, 2);
v = randn(5, 2) + 1i * randn(5, 2);
cases = {'exp', @expm; 'sqrt', @sqrtm; 'log', @logm; 'inv', @inv; 'phi1', @(B) B \ (expm(B) - eye(10));
  'cos', @(B) (expm(1i * B) + expm(-1i * B)) / 2; @(z) 1 ./ (1 + z), @(B) inv(eye(10) + B)};
for k = 1:rows(cases)
  assertClose(cfgradient(A, u, v, cases{k, 1})(:), byBlock(A, u, v, cases{k, 2})(:));
end
check(cfgradient(sparse(A), u, v, 'exp'), byBlock(A, u, v, @expm), A);
check(cfgradient(A, u, v, 'exp', 'Pattern', eye(5)), byBlock(A, u, v, @expm), eye(5));
check(cfgradient(-2i * cfprepare(A)', u, v, 'exp'), byBlock(-2i * A', u, v, @expm), A');
check(cfgradient(2 * cfprepare(A).', u, v, 'log'), byBlock(2 * A.', u, v, @logm), A');
end

function testMarkovChain()
Q = generator(150, 0.03);
u = rand(150, 1);
v = randn(150, 1);
for t = [0.01 3 1e4]
  [G, info] = cfgradient(t * Q, u, v, 'exp');
  check(G, byBlock(t * Q, u, v, @expm), Q);
  assert(isreal(G) && info.converged);
end
end

function testAnUnlikelyState()
Q = spdiags(ones(30, 1) * [-1 1], 0:1, 30, 30);
G = cfgradient(Q, eye(30, 1), flipud(eye(30, 1)), 'exp');
assertClose(full([diag(G); diag(G, 1)]), exp(-1) / factorial(29) * [ones(30, 1) / 30; ones(29, 1)]);
end

function testAgainstDirectionalDerivatives()
K = gallery('poisson', 12);
M = speye(144) + abs(K) / 20 + spdiags(rand(144, 1), 0, 144, 144);
flow = K + triu(K, 1) / 3 + speye(144);
u = randn(144, 1);
v = randn(144, 1);
cases = {K, 'invsqrt', {}; K, 'log', {'Method', 'krylov'}; flow, 'sqrt', {}; K, @(z) 1 ./ (1 + exp(z - 4)), {};
  K, 'log', {'Mass', M}; -50 * flow, 'phi2', {'Mass', 1e20 * M}; 20i * K, 'exp', {}};
for k = 1:rows(cases)
  [A, fn, options] = cases{k, :};
  G = cfgradient(A, u, v, fn, options{:});
  D = conj(G) / norm(G, 'fro') + sprandn(A) / 100;
  assertClose(full(sum(sum(G .* D))), u' * cffrechetmv(A, D, v, fn, options{:}, 'Tolerance', 1e-11));
end
end

function testSmallAndExtreme()
assertClose(cfgradient(2, 3, 5, 'exp'), 15 * exp(2));
assertClose(cfgradient(4e200, 1e-100, 1e250, 'sqrt'), 1e50 / 4);
assertClose(cfgradient(zeros(2), [1; 2], [3; 4], 'exp'), [3 4; 6 8]);
assertClose(cfgradient(2 * eye(2), [1; 2], [3; 4], 'log', 'Mass', 1e30 * eye(2)), [3 4; 6 8] / 2);
assert(isempty(cfgradient([], zeros(0, 1), zeros(0, 1), 'exp')));
assert(~any(any(cfgradient([2 1; 0 3], [1; 1], [1; 1], 'sign'))));
assert(~any(any(cfgradient([2 1; 0 3], [0; 0], [1; 1], 'exp'))));
end

function testErrors()
id = 'cfmatrix:invalidInput';
assertError(id, 'u has 2 columns', @() cfgradient(eye(2), eye(2), [1; 1], 'exp'));
assertError(id, 'entries of A', @() cfgradient(@(x) x, 1, 1, 'exp'));
assertError(id, 'Pattern must be 2-by-2', @() cfgradient(eye(2), [1; 1], [1; 1], 'exp', 'Pattern', 1));
assertError('cfmatrix:domain', 'no derivative', @() cfgradient([1 -1; -1 1], [1; 0], [1; 0], 'sqrt'));
assertError('cfmatrix:overflow', '', @() cfgradient([900 1; 1 0], [1; 0], [1; 0], 'exp'));
end

function testFewEntriesFarBelowTheVectors()
n = 700;
d = linspace(1, 2, n)';
u = ones(n, 1) + 1i;
v = [1e-12; ones(n - 1, 1)];
masses = linspace(1, 3, n)';
S = sparse([2 5], [1 1], 1, n, n);
[G, info] = cfgradient(diag(sparse(masses .* d)), [u, u], [v, 2 * v], 'sqrt', 'Pattern', S, 'Mass', diag(sparse(masses)));
assertClose(full(G([2 5], 1)), 3e-12 * (1 - 1i) ./ (sqrt(d([2 5])) + 1) ./ masses([2 5]));
assert(info.converged);
end

function testSlopeThatCancelsInCosh()
n = 40;
A = -1e-20 * gallery('tridiag', n);
A(1, 1) = -5;
v = (1:n)' .^ 2;
exact = (sum(A(:, 20)) * v(21) + A(21, :) * v) / 2;
entry = @() full(sum(sum(cfgradient(A, ones(n, 1), v, 'cosh', 'Pattern', sparse(20, 21, 1, n, n), 'Tolerance', 1e-4))));
assertRightOrWarns(entry, exact);
end
