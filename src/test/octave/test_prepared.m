function tests = test_prepared()
% Prepared matrices, against dense results.
tests = localfunctions();
end

function [A, M, v] = example(isComplex)
% The spectrum of M\A is in the right half plane, and well within 45 degrees of the real axis.
n = 30;
e = ones(n, 1);
A = spdiags([-0.9 * e, 3 + cos((1:n)'), -1.1 * e], -1:1, n, n);
M = spdiags([0.1 * e, 1 + sin((1:n)') / 4, 0.15 * e], -1:1, n, n);
if isComplex
  A = A + 0.2i * spdiags([e, sin((1:n)')], [0 2], n, n);
  M = M + 0.05i * spdiags(e, 1, n, n);
end
v = cos((1:n)' .^ 2);
end

function assertEveryCall(P, B, v)
n = numel(v);
E = expm(B);
assertClose(cfexpmv(P, v, [0.5, -1i]), [expm(B / 2) * v, expm(-1i * B) * v]);
assertClose(cfphimv(P, [v, flipud(v)], 0.5), expm(B / 2) * v + B \ (expm(B / 2) - eye(n)) * flipud(v));
assertClose(cffunmv(P, v, @(z) 1 ./ (9 + z)), (9 * eye(n) + B) \ v);
assertClose(cfdiag(P, 'exp'), diag(E));
assertClose(cftrace(P, 'cosh'), trace(E + inv(E)) / 2);
assertClose(cfform(P, v + 1i, v, 'exp'), (v + 1i)' * E * v);
assertClose(exp(cflogdet(P)), det(B), 1e-10 * abs(log(det(B))));
assertClose(cfexpm(P) \ v, expm(-B) * v);
assertClose(v' * cfexpm(P), v' * E, 1e-10);
assertClose(P * v, B * v, 1e-14);
assertClose((v' * P).', (v' * B).', 1e-14);
if all(real(eig(B)) > 0)
  assertClose(cfsqrtmv(P, v), sqrtm(B) * v);
  assertClose(cflogm(P) * v, logm(B) * v);
end
end

function testEveryCallAndTurn()
labels = {};
checks = {};
turns = {@(X) X, @(X) -X, @(X) X', @(X) (0.5 + 0.1i) * X.', @(X) conj(X / (2 - 0.3i))};
for isComplex = [false true]
  [A, M, v] = example(isComplex);
  kinds = {'stored', cfprepare(A), A; 'mass', cfprepare(A, 'Mass', M), M \ A; ...
    'handle', cfprepare(flagHandle(A), 'Size', 30), A};
  for j = 1:rows(kinds)
    for k = 1:numel(turns)
      labels{end + 1} = sprintf('%s, complex %d, %s', kinds{j, 1}, isComplex, func2str(turns{k}));
      checks{end + 1} = @() assertEveryCall(turns{k}(kinds{j, 2}), turns{k}(full(kinds{j, 3})), v);
    end
  end
end
tally(labels, checks);
end

function y = derivative(B, D, v)
n = numel(v);
y = expm(full([B, D; zeros(n), B]))(1:n, n + 1:end) * v;
end

function testDerivatives()
[A, M, v] = example(true);
D = triu(A) + 0.5 * speye(30)(:, end:-1:1);
P = cfprepare(A);
assertClose(cffrechetmv(-2i * P', D, v, 'exp'), derivative(-2i * A', D, v));
assertClose(cffrechetmv(0 * P, D, v, 'exp'), D * v);
assertClose(cffrechetmv(cfprepare(A, 'Mass', M) / 2, D, v, 'exp'), derivative(M \ A / 2, M \ D, v));
assertClose(cffrechetmv(cfprepare(A, 'Mass', M)', D, v, 'exp'), derivative((M \ A)', D / M', v));
H = cfprepare(flagHandle(A), 'Size', 30);
assertClose(cffrechetmv(H / 2, 3 * cfprepare(@(x) D * x, 'Size', 30), v, 'exp'), derivative(A / 2, 3 * D, v));
end

function testOperatorsAndTheirFormulas()
[A, M, v] = example(false);
for kind = {cfprepare(A), A; cfprepare(A, 'Mass', M), M \ A; cfprepare(flagHandle(A), 'Size', 30), A}'
  [P, B] = deal(kind{1}, full(kind{2}));
  assert(isa(cfexpm(P), 'cfoperator'));
  assertClose((cfexpm(-1e-9 * P') - eye(30)) * v, -1e-9 * B' * (v - 0.5e-9 * B' * v));
  assertClose((cfsqrtm(2 * P) * cfexpm(1i * P)') * v, sqrtm(2 * B) * expm(1i * B)' * v);
  assertClose(cfexpm(-P) ^ 0.3 * v, expm(-0.3 * B) * v);
  assertClose(cfoperator.loadobj(saveobj(cfexpm(2i * P'))) * v, expm(2i * B') * v);
  [~, residual] = cfsqrtm(P);
  assert(residual < 1e-9);
end
end

function testPowerOfAnExponentialFormsNothing()
[A, inBasis, d] = heat(20000);
v = cos((1:20000)' .^ 2);
for E = {cfexpm(A), cfexpm(cfprepare(A)), cfexpm(@(x) A * x, 'Size', 20000)}
  assertClose(E{1} ^ 0.3 * v, inBasis(exp(0.3 * d), v));
end
P = cfprepare(A, 'Mass', 2 * speye(20000));
assertClose(cfexpm(P') ^ 0.3 * v, inBasis(exp(0.15 * d), v));
% A grid with uneven scales, which is far from Hermitian.
[A, inBasis, d] = heat(150);
scales = 2 .^ mod((1:22500)' .^ 2, 7);
A = diag(scales) * (kron(A, speye(150)) + kron(speye(150), A)) / diag(scales);
w = inBasis(exp(0.3 * d), v(1:150));
assertClose(cfexpm(A) ^ 0.3 * (scales .* kron(v(1:150), v(1:150))), scales .* kron(w, w));
% Here exp(A)^0.5 is not exp(A/2).
R = [0 4; -4 0];
assertClose(cfexpm(@(x) R * x, 'Size', 2) ^ 0.5 * [1; 0], expm(R * (4 - 2 * pi) / 8) * [1; 0]);
end

function testMassInTheCall()
[A, M, v] = example(false);
P = cfprepare(A);
assertClose(cfexpmv(-P', v, 1, 'Mass', M), expm(-M \ A') * v);
assertClose(cfexpm(-P', 'Mass', M) * v, expm(-M \ A') * v);
assertClose(cfexpmv(cfprepare(-P', 'Mass', M), v), expm(-M \ A') * v);
assert(isequal(cfmatrix(2 * cfprepare(A, 'Mass', M), 'exp', 6), cfmatrix(2 * A, 'exp', 6, 'Mass', M)));
end

function testALoopEndsOnItsFactors()
[A, inBasis, d] = heat(3000);
P = cfprepare(1e4 * A);
v = cos((1:3000)' .^ 2);
for t = 1 + (1:30) / 30
  [y, info] = cfexpmv(P, v, t);
  assertClose(y, inBasis(exp(1e4 * t * d), v));
end
assert(info.route, 'shift-invert');
[~, alone] = cfexpmv(1e4 * A, v, t);
assert(info.products < alone.products);
end

function testAnOperatorLearnsFromItsProducts()
A = gallery('poisson', 60);
v = cos((1:3600)' .^ 2);
L = cflogm(A);
[y, first] = mtimes(L, v);
for k = 1:30
  [z, last] = mtimes(L, v);
end
assert({first.method, last.route}, {'krylov', 'elimination'});
assertClose(z, y, 2e-10);
end

function testClassesAndSizes()
assert(class(cfexpmv(cfprepare(single([1 2; 3 4])), [1; 0])), 'single');
assert(class(cfexpm(single(2) * cfprepare(speye(2))) * [1; 0]), 'single');
assertClose(cfexpmv(int8(2) * cfprepare(true(2)) / 4, [1; 0]), expm(ones(2) / 2) * [1; 0]);
assertClose(cfexpmv(2 * cfprepare(3, 'Mass', 4), 1), exp(1.5));
assert(size(cfexpmv(cfprepare(zeros(0)), zeros(0, 2))), [0 2]);
assert(size(cfexpm(-cfprepare([]))), [0 0]);
P = cfprepare(speye(3));
assert([size(P), isreal(P), isreal(1i * P)], [3 3 1 0]);
assert(full(2 * P), 2 * eye(3));
assert(strtrim(evalc('disp(P)')), '3-by-3 prepared matrix');
end

function testBadInput()
P = cfprepare(speye(3), 'Mass', 2 * speye(3));
id = 'cfmatrix:invalidInput';
assertError(id, 'Pass Tolerance to each call', @() cfprepare(speye(3), 'Tolerance', 1e-3));
assertError(id, 'square', @() cfprepare(ones(2, 3)));
assertError(id, 'A(1,1)', @() cfprepare([NaN 0; 0 1]));
assertError(id, 'Size', @() cfprepare(@(x) x));
assertError(id, 'Mass', @() cfprepare(speye(3), 'Mass', sparse(3, 3)));
assertError(id, 'full(E)', @() cfprepare(cfexpm(speye(3))));
assertError(id, 'second Mass', @() cfexpmv(P, ones(3, 1), 1, 'Mass', speye(3)));
assertError(id, 'second Mass', @() cfexpm(P, 'Mass', speye(3)));
assertError(id, '3 rows', @() cfexpmv(P, ones(4, 1)));
assertError(id, 'finite', @() NaN * P);
assertError(id, 'full(P)', @() P(1, 1));
assertError(id, 'nonzero', @() P / 0);
assertError(id, 'numbers', @() P * P);
assertError(id, 'transpose', @() cfexpmv(cfprepare(@(x) cumsum(x), 'Size', 3)', ones(3, 1)));
assertError('cfmatrix:domain', 'sqrt', @() cfsqrtmv(-P, ones(3, 1)));
assertError('cfmatrix:overflow', '', @() cfexpmv(1e300 * P, ones(3, 1)));
assertClose(cfsqrtmv(P, ones(3, 1)), sqrt(0.5) * ones(3, 1));
end

function testSaved()
[A, M, v] = example(true);
saved = saveobj(2i * cfprepare(A, 'Mass', M, 'Threads', 1)');
file = tempname();
removeFile = onCleanup(@() delete(file));
save('-binary', file, 'saved');
assertClose(cfexpmv(cfprepare.loadobj(load(file).saved), v), expm(full(2i * (M \ A)')) * v);
saved.version = 2;
assertError('cfmatrix:invalidInput', 'later release', @() cfprepare.loadobj(saved));
end

function testMemoryIsFreedWithTheLastCopy()
A = -gallery('poisson', 200);
cfexpmv(speye(2), [1; 1]);
before = usedHeap();
P = cfprepare(A);
cfexpmv(P, ones(40000, 1), 1e4, 'Method', 'direct');
Q = -P;
clear P
assert(usedHeap() > before + 10);
clear Q
assert(usedHeap() < before + 3);
end
