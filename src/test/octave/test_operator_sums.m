function tests = test_operator_sums()
% Sums, powers, parts and matrix factors of operators, which are not formed.
tests = localfunctions();
end

function forms = formulas()
forms = {@(E, G, M) E + G, @(E, G, M) E - eye(8), @(E, G, M) speye(8) - E, @(E, G, M) E + 1, ...
  @(E, G, M) 2i - E, @(E, G, M) +E, @(E, G, M) E + M, @(E, G, M) E + (1:8), ...
  @(E, G, M) 1i * (1:8)' - E, @(E, G, M) E + (M > 0), @(E, G, M) E + diag(1:8), @(E, G, M) E^0, ...
  @(E, G, M) E^3, @(E, G, M) E^-2, @(E, G, M) G^2, @(E, G, M) G^-3, @(E, G, M) (2 * E')^2, ...
  @(E, G, M) (E * G)^2, @(E, G, M) (E + G)^-2, @(E, G, M) (E / 2 + G / 4)^12, ...
  @(E, G, M) real(E), @(E, G, M) imag(E), @(E, G, M) conj(E), @(E, G, M) imag(2i * G), ...
  @(E, G, M) real(E * G)' + 1i * imag(E + M), @(E, G, M) M \ (E - eye(8)), @(E, G, M) (E + G) / M, ...
  @(E, G, M) (M \ E)' * G, @(E, G, M) E * G - G * E, @(E, G, M) (E - G) * (E + 1) / 3, ...
  @(E, G, M) (eye(8) + G) \ (E - 1).', @(E, G, M) inv(inv(E + G)), @(E, G, M) G * E / G - E^2};
end

function assertActsAs(E, F)
assert(isa(E, 'cfoperator'));
v = randn(8, 2) + 1i * [zeros(8, 1), randn(8, 1)];
assertClose(E * v, F * v);
assertClose((v' * E)', (v' * F)');
assertClose(E \ v(:, 1), F \ v(:, 1));
assertClose([sum(E, 2), sum(E).'], [sum(F, 2), sum(F).']);
assertClose(E(:, [3 end]), F(:, [3 end]));
assert(isreal(E), isreal(F));
end

function [A, B, M] = matrices()
A = sparse(randn(8) + 1i * randn(8)) / 3;
B = sparse(randn(8) / 4 + 2 * eye(8));
M = sparse(randn(8) + 5 * eye(8));
end

function checkFormulas(forms, E, G, F, H, M)
check = @assertActsAs;
tally(cellfun(@func2str, forms, 'UniformOutput', false), ...
  cellfun(@(form) @() check(form(E, G, M), full(form(F, H, M))), forms, 'UniformOutput', false));
end

function testFormulas()
[A, B, M] = matrices();
checkFormulas(formulas(), cfexpm(A), cfsqrtm(B), expm(full(A)), sqrtm(full(B)), M);
end

function testFormulasWithMassAndHandle()
[A, B, M] = matrices();
forms = formulas();
checkFormulas(forms([2 13 15 16 22 26]), cfexpm(M * A, 'Mass', M), ...
  cfsqrtm(flagHandle(B), 'Size', 8), expm(full(A)), sqrtm(full(B)), M);
end

function y = series(A, v, first)
% The Taylor series of exp(A) * v from the power FIRST on, for a small A.
y = zeros(size(v));
for k = 1:first + 10
  v = A * v / k;
  y = y + (k >= first) * v;
end
end

function testNearIdentity()
[A, B, M] = matrices();
A = 1e-12 * A;
B = 1e-13 * B;
E = cfexpm(A);
F = cfexpm(B);
I = eye(8);
v = randn(8, 1);
assertClose(full(E - I), series(A, I, 1), 1e-10);
assertClose((I - E') * v, -series(A', v, 1), 1e-10);
assertClose((inv(E) - I) * v, series(-A, v, 1), 1e-10);
assertClose((E^7 - I) * v, series(7 * A, v, 1), 1e-10);
assertClose((E - I)^2 * v, series(A, series(A, v, 1), 1), 1e-10);
assertClose((E - I) \ v, series(A, I, 1) \ v, 1e-10);
assertClose((E - F) * v, series(A, v, 1) - series(B, v, 1), 1e-10);
assertClose((E * F - F * E) * v, (A * B - B * A) * v, 1e-10);
assertClose((E - I - A) * v, series(A, v, 2), 1e-10);
assertClose((E + inv(E) - 2 * I) * v, A * A * v, 1e-10);
assertClose(imag(E) * v, imag(series(A, v, 1)), 1e-10);
assertClose((cffunm(A, 'cos') - I) * v, -A * A * v / 2, 1e-10);
assertClose((cffunm(A, 'cosh') - I) * v, A * A * v / 2, 1e-10);
assertClose((inv(cffunm(A, 'cos')) - I) * v, A * A * v / 2, 1e-10);
assertClose((inv(E + F) - I / 2) * v, -(A + B) * v / 4, 1e-10);
assertClose((cffunm(A, 'phi2') - I / 2) * v, A * v / 6, 1e-10);
assertClose((cfexpm(A, 'Mass', M)' - I) * v, series((M \ A)', v, 1), 1e-10);
assertClose((cfexpm(@(x) A * x, 'Size', 8)^3 - I) * v, series(3 * A, v, 1), 1e-10);
assertClose((inv(cfexpm(flagHandle(A), 'Size', 8).') - I) * v, series(-A.', v, 1), 1e-10);
end

function testTermsThatCancelExactly()
[A, B] = matrices();
E = cfexpm(A);
U = cfexpm(A - A');
S = cfsqrtm(B);
zero = {E - E, E - cfexpm(A), E * E - E^2, E^2 - cfexpm(2 * A), E * cfexpm(-A) - eye(8), ...
  U' * U - eye(8), S * S - B, imag(S), S * cflogm(B) - cflogm(B) * S, (E + 1) - 1 - E};
for k = 1:numel(zero)
  assert(full(zero{k}), zeros(8));
end
v = randn(8, 1);
assertClose((E + 1e-20 * S - E) * v, 1e-20 * sqrtm(B) * v);
assertError('cfmatrix:domain', 'zero', @() (E - E) \ v);
end

function testDifferentHandlesAreDifferent()
scaling = @(c) cfexpm(@(x) c * x, 'Size', 2);
assertClose((scaling(1) - scaling(2)) * [1; 2], (exp(1) - exp(2)) * [1; 2]);
end

function testCancellationTakesMoreDigits()
[A, inBasis, d] = heat(3000);
v = randn(3000, 1);
h = 2 ^ -7;
[y, info] = mtimes(cfexpm((1 + h) * A) - cfexpm(A), v);
assertClose(y, inBasis(exp(d) .* expm1(h * d), v), 1e-10);
assert(isscalar(info) && info.converged && info.errorEstimate <= 1e-10 && info.products > 0);
end

function testCancellationBeyondTheDigits()
[A, inBasis, d] = heat(3000);
v = randn(3000, 1);
h = 2 ^ -33;
exact = inBasis(exp(d) .* expm1(h * d), v);
[y, info] = assertRightOrWarns(@() mtimes(cfexpm((1 + h) * A) - cfexpm(A), v), exact);
assert(info.converged || ~isempty(strfind(info.message, 'cancel')));
assert(norm(y - exact) / norm(exact) <= info.errorEstimate && info.errorEstimate < 0.01);
end

function testWholeMatrixOfASumThatCancels()
[A, inBasis, d] = heat(300);
h = 2 ^ -8;
D = full(cfexpm((1 + h) * A) - cfexpm(A));
assertClose(D(:, 7), inBasis(exp(d) .* expm1(h * d), (1:300)' == 7), 1e-10);
assertWarning('cfmatrix:notConverged', @() full(cfexpm(A) - expm(full(A))));
end

function testWarningOfOneTermIsPassedOn()
A = -1e3 * gallery('tridiag', 60);
assertWarning('cfmatrix:notConverged', ...
  @() (cfexpm(A, 'Method', 'krylov', 'MaxIterations', 5) + speye(60)) * ones(60, 1));
assertWarning('cfmatrix:degreeTooLow', @() (cffunm(-A, 'sqrt', 2) + speye(60)) * ones(60, 1));
end

function testTooLargeToForm()
n = 2 ^ 17 - 1;
[A, inBasis, d] = heat(n);
E = cfexpm(0.1 * A);
v = randn(n, 1);
D = spdiags(rand(n, 1), 0, n, n);
f = exp(0.1 * d);
assertClose(A \ (E - eye(n)) * v, inBasis(expm1(0.1 * d) ./ d, v), 1e-10);
assertClose((cfexpm(1e-9 * A) - speye(n)) * v, inBasis(expm1(1e-9 * d), v), 1e-10);
assertClose((E^40 + 1) * v, inBasis(f .^ 40, v) + sum(v), 1e-10);
assertClose(D * E * D * v, D * inBasis(f, D * v), 1e-10);
assertClose((2 .* E + eye(n)) \ v, inBasis(1 ./ (2 * f + 1), v), 1e-10);
assertClose(imag(cfexpm(0.1i * A)) * v, inBasis(sin(0.1 * d), v), 1e-10);
assertClose([sum(E)', E(5, :)'], [inBasis(f, ones(n, 1)), inBasis(f, (1:n)' == 5)], 1e-10);
assertClose(E(end), E(n, n));
assert(numel(E) == n ^ 2 && isreal(E) && ~isempty(E) && ~isequal(E, []) && isequal(E, E));
end

function testPeriodicState()
[A, inBasis, d] = heat(700);
v = randn(700, 1);
assertClose((speye(700) - cfexpm(8 * A)) \ v, inBasis(-1 ./ expm1(8 * d), v), 1e-10);
end

function testSumThatStallsGmresIsFormed()
[A, inBasis, d] = heat(520);
v = randn(520, 1);
assertClose((cfexpm(A) - 0.5 * speye(520)) \ v, inBasis(1 ./ (exp(d) - 0.5), v), 1e-10);
end

function testLargeSumThatStallsGmresIsTriedOnce()
% The eigenvalues surround zero. One try takes about 1,000 products, and all forms 6,000.
n = 4100;
P = speye(n);
S = cfexpm(spdiags(linspace(-2, 0, n)', 0, n, n)) + 4 * P(:, [2:n, 1]);
[~, info] = assertWarning('cfmatrix:notConverged', @() mtimes(inv(S), full(P(:, 1))));
assert(info.products < 2000);
end

function testHoldOfASingularSystem()
A = [0 1; 0 0];
assertClose(A \ (cfexpm(sparse(0.1 * A)) - eye(2)) * [0; 1], [0.005; 0.1], 1e-10);
end

function testDivisorAmplifiesTheError()
[A, inBasis, d] = heat(700);
v = ones(700, 1);
M = A - 2 ^ -10 * speye(700);
assertClose(M \ (cfexpm(A) - speye(700)) * v, inBasis(expm1(d) ./ (d - 2 ^ -10), v), 1e-10);
end

function testSingularSumAndDivisor()
E = cfexpm(sparse([1 0; 0 0]));
assertError('cfmatrix:domain', 'singular', @() (E - [0 0; 0 1]) \ [1; 1]);
assertError('cfmatrix:domain', 'singular', @() ([1 1; 1 1] \ E) * [1; 1]);
end

function testHighPowers()
Q = [-2 2; 1 -1] / 1024;
P = cfexpm(sparse(Q));
limit = [1 2; 1 2] / 3;
assertClose(full(P^1000), limit + exp(-3000 / 1024) * (eye(2) - limit), 1e-10);
for step = 1:30
  P = P * P;
end
assertClose(full(P), limit, 1e-10);
assertError('cfmatrix:overflow', '', @() cfexpm(speye(2))^1000 * [1; 1]);
end

function testIterationOnOperators()
A = [2 1; 1 -1];
X = cflogm(sparse(expm(A)));
for step = 1:12
  X = (X + inv(X)) / 2;
end
assertClose(full(X), (2 * A - eye(2)) / sqrt(13));
end

function testLoopKeepsTheMatrixOfASum()
A = [0 1; -1 0] / 100;
C = (cfexpm(sparse(A)) + cfexpm(sparse(-A))) / 2;
v = [1; 2];
for step = 1:200
  v = C * v;
end
warning('off', 'Octave:classdef-to-struct', 'local');
assert(isfield(struct(C).Cache.Kept, 'matrix'));
assertClose(v, cos(0.01) ^ 200 * [1; 2]);
end

function testEntrywise()
Q = 1e-5 * [-1 0 0; 1 -1 0; 0 1 0];
y = (cfexpm(sparse(Q), 'Entrywise', true) - eye(3)) * [1; 0; 0];
assert(y, series(Q, [1; 0; 0], 1), -1e-10);
end

function testClasses()
E = cfexpm(sparse([1 2; 3 4]));
assert({class((E + single(eye(2))) * [1; 1]), class(full(cfexpm(single(eye(129)))^0)), ...
  class(full(E - single(1))), class(E + int8(1))}, {'single', 'single', 'single', 'int8'});
assert(isnan(E + [NaN 0]), logical([1 0; 1 0]));
end
