function tests = test_function_handles()
% Functions f that are given as function handles.
tests = localfunctions();
end

function testMatrixThatIsHermitianButForRounding()
% Its Hermitian part has another logarithm. The named function's dense route has 32 digits.
n = 40;
[Q, ~] = qr(reshape(cos((1:n ^ 2) .^ 2), n, n));
A = Q * diag(logspace(0, -12, n)) * Q';
v = cos(1:n)';
[exact, info] = cflogmv(A, v, 'Entrywise', true);
assert(info.route, 'dense');
assertClose(cffunmv(A, v, @(z) log(z)), exact);
assertClose((v' * cffunm(sparse(A'), @(z) log(z)))', exact);
end

function [A, v, exact] = hermitianProblem()
n = 600;
A = gallery('tridiag', n, -1, 2, -1) + spdiags(4 * rand(n, 1), 0, n, n);
v = randn(n, 1);
[Q, lambda] = eig(full(A), 'vector');
exact = @(f) Q * (arrayfun(f, lambda) .* (Q' * v));
end

function y = sincWithGuard(z)
if z == 0
  y = 1;
else
  y = sin(z) ./ z;
end
end

function y = smoothRamp(z)
if z < 3
  y = 0 * z;
else
  y = exp(-1 ./ (z - 3));
end
end

function testSpecialFunctionsOfRealArguments()
[A, v, exact] = hermitianProblem();
for f = {@erfc, @gamma, @(z) besselj(0, 5 * z), @(z) exp(-z .^ 0.3), @(z) exp(2i * z)}
  assertNoWarning(@() assertClose(cffunmv(A, v, f{1}), exact(f{1})));
end
assert(isreal(cffunmv(A, v, @erfc)));
end

function testHandlesForScalarsOnly()
[A, v, exact] = hermitianProblem();
for f = {@(z) 1 / (1 + exp(3 * (z - 3))), @(z) z ^ 2, @(z) 7, @sincWithGuard, @smoothRamp}
  assertNoWarning(@() assertClose(cffunmv(A, v, f{1}), exact(f{1})));
end
end

function testErrorsBeyondTheSpectrumDoNoHarm()
[A, v, exact] = hermitianProblem();
assertClose(cffunmv(@(x) A * x, v, @realsqrt), exact(@sqrt));
end

function testTheHandlesOwnErrorReachesTheCaller()
[A, v] = hermitianProblem();
assertError('mine:broken', 'at all', @() cffunmv(A, v, @(z) error('mine:broken', 'Not at all.')));
assertError('mine:broken', 'at all', @() cffunmv(3, 1, @(z) error('mine:broken', 'Not at all.')));
assertError('cfmatrix:domain', 'NaN or Inf', @() cffunmv(A, v, @(z) 1 ./ (z < 4)));
assertError('cfmatrix:invalidInput', 'one number', @() cffunmv(A, v, @(z) 'text'));
assertError('cfmatrix:invalidInput', 'Pade', @() cffunmv(A, v, @erfc, 8, 'Approximant', 'pade'));
assert(~isJobRunning());
end

function testAJumpOnTheSpectrumWarns()
A = [2 1; 1 2];
assertWarning('cfmatrix:notConverged', @() cffunmv(A, [1; 0], @(z) z > 3));
assertNoWarning(@() assertClose(cffunmv(A, [1; 0], @(z) z > 2), [0.5; 0.5]));
end

function y = windowByIf(z, centre)
if abs(z - centre) < 1e-5
  y = 1 + 0 * z;
else
  y = 0 * z;
end
end

function y = phiWithGuard(z)
if z == 0
  y = 1;
else
  y = (exp(z) - 1) ./ z;
end
end

function testBandOfARandomWalk()
n = 400;
W = spdiags(ones(n, 2), [-1 1], n, n);
degrees = full(sum(W, 2));
L = speye(n) - diag(1 ./ degrees) * W;
v = cos((1:n)' .^ 2);
modes = cos((0:n - 1)' * (0:n - 1) * pi / (n - 1));
lambda = 1 - modes(2, :)';
weights = (modes' * (degrees .* v)) ./ ((modes .^ 2)' * degrees);
for f = {@(z) double(real(z) > .9 & real(z) < 1.1), @(z) 1 - exp(-((z - 1.1) / .005) .^ 2)}
  assertNoWarning(@() assertClose(cffunmv(L, v, f{1}), modes * (f{1}(lambda) .* weights)));
  assertNoWarning(@() assertClose(cftrace(L, f{1}), sum(f{1}(lambda))));
end
end

function testNarrowWindows()
v = cos((1:50)' .^ 2);
mode = sin((1:50)' * 19 * pi / 51) * sqrt(2 / 51);
centre = 2 - 2 * cos(19 * pi / 51);
for f = {@(z) double(abs(z - centre) < 1e-4), @(z) abs(z - centre) < 1e-11, @(z) windowByIf(z, centre)}
  assertNoWarning(@() assertClose(cffunmv(gallery('tridiag', 50), v, f{1}), mode * (mode' * v)));
end
end

function testWindowOnAScaledDefectiveMatrix()
% Jordan blocks at 1 and 2, under an exact similarity. The window adds the projector on the first.
block = eye(4) + diag([16 16 16], 1);
S = tril(ones(8)) * triu(ones(8));
d = 2 .^ round(20 * sin(1:8)');
similar = @(T) d .* (S * T * round(inv(S))) ./ d';
A = similar(blkdiag(block, block + eye(4)));
v = (1:8)';
assertRightOrWarns(@() cffunmv(A, v, @(z) z + (abs(z - 1) < 0.3)), A * v + similar(diag((1:8) <= 4)) * v);
end

function testRealEigenvaluesArriveAsRealNumbers()
[Q, ~] = qr(randn(30));
lambda = linspace(-1, 2, 30)';
v = randn(30, 1);
X = Q + triu(ones(30)) / 30;
assertNoWarning(@() assertClose(cffunmv(Q * diag(lambda) * Q', v, @(z) z > 0), Q * ((lambda > 0) .* (Q' * v))));
assertNoWarning(@() assertClose(cffunmv(X * diag(lambda) / X, v, @(z) z > 0), X * ((lambda > 0) .* (X \ v))));
end

function testRemovableSingularitiesAndLimits()
assertClose(cffunmv([0 1; 0 -1], [0; 1], @(z) (exp(z) - 1) ./ z), [1 / e; 1 - 1 / e]);
assertClose(cftrace(diag([.5 .5 0]), @(z) -z .* log(z)), log(2));
assertClose(cftrace(blkdiag(ones(2) / 2, .5), @(z) -z .* reallog(z) - (1 - z) .* reallog(1 - z)), log(2));
assertClose(cffunmv([1 -1; -1 1], [1; 0], @phiWithGuard), [1 1; 1 -1] * [1; (e ^ 2 - 1) / 2] / 2);
assertClose(cffunmv(-1e-5 * [2 1; 1 2], [1; 0], @(z) (exp(z) - 1 - z) ./ z .^ 2), ...
  [0.5 - 2e-5 / 6 + 5e-10 / 24; -1e-5 / 6 + 4e-10 / 24]);
end

function testGammaOfAMatrixWithARealSpectrum()
A = [-1 -3 -2 5; -1.5 -1 1.5 0; -1.5 -3 -1.5 5; -1.5 -3 1.5 2];
exact = [-173.5; -15.26345679313; -196.7634567931; -195.2634567931];
assertNoWarning(@() assertClose(cffunmv(A, [1; 2; -1; 0.5], @(z) gamma(z + 4)), exact));
end

function testFormOfFunm()
A = sparse([2 1; 1 3]);
assertClose(cffunm(A, @(x, k) cos(x + k * pi / 2)) * [1; 1], real(expm(1i * full(A))) * [1; 1]);
assertClose(cffunmv(A, [1; 1], @(x, j) 2 ^ j * exp(2 * x)), expm(2 * full(A)) * [1; 1]);
end

function testAHandleWithoutValuesFailsAtEverySize()
for n = [2 9 100 12000]
  for A = {gallery('tridiag', n), gallery('tridiag', n, -1, 2, 1.3)}
    assertError('Octave:undefined-function', 'tau', @() cffunmv(A{1}, ones(n, 1), @(z) exp(-tau * z)));
    assertError('cfmatrix:domain', 'NaN or Inf', @() cffunmv(A{1}, ones(n, 1), @(z) NaN * z));
  end
end
end

function testNonsymmetricMatrix()
A = gallery('tridiag', 80, -1.4, 2.5, -0.6);
v = randn(80, 2);
y = cffunmv(A, v, @(z) exp(-sqrt(z)));
assertClose(y, expm(-sqrtm(full(A))) * v);
assert(isreal(y));
end

function testOperators()
[A, v, exact] = hermitianProblem();
E = cffunm(sparse(A), @(z) 1 + erfc(z));
assertClose(E * v, exact(@(z) 1 + erfc(z)));
assertClose(E \ v, exact(@(z) 1 / (1 + erfc(z))));
assertClose((v' * E)', exact(@(z) 1 + erfc(z)));
assertClose((E - speye(size(A))) * v, exact(@erfc));
F = cffunm(sparse(A), @(z) 2 + erfc(z));
assertClose((F - E) * v, v);
assertClose(trace(2 * inv(E)), 2 * sum(1 ./ (1 + erfc(eig(A)))));
small = cffunm(sparse([2 1; 0 2]), @(z) z .^ 3);
for repeat = 1:30
  assertClose(small * [0; 1], [12; 8]);
end
assertClose(full(small), [8 12; 0 8]);
end

function testDiagonalAndTraceBySelectedInversion()
side = 40;
angles = pi * (1:side) / (side + 1);
lambda = 4 * sin(angles' / 2) .^ 2;
weights = 2 / (side + 1) * sin((1:side)' * angles) .^ 2;
f = @(z) 1 ./ (1 + exp(10 * (z - 3)));
expected = weights * f(lambda + lambda') * weights';
[d, info] = cfdiag(gallery('poisson', side), f);
assertClose(d, expected(:));
assert(info.converged && isreal(d) && strcmp(info.route, 'selected-inversion'));
assertClose(cftrace(gallery('poisson', side), f), sum(expected(:)));
B = gallery('tridiag', 300, -1.1, 2.5, -0.9);
assertClose(cfdiag(B, @(z) exp(-z)), diag(expm(-full(B))));
end

function testPencilAndMatrixOfAFittedFraction()
f = @(z) 1 ./ (1 + exp(3 * (z - 3)));
[T0, T1] = cfpencil(f, 20, 'Spectrum', [0 8]);
assert(isreal(T0) && nnz(T0) <= 3 * rows(T0) && rows(T0) <= 22);
for z = [0 2.9 8]
  x = (T0 - z * T1) \ eye(rows(T0), 1);
  assert(abs(x(1) - f(z)) < 1e-12);
end
assertError('cfmatrix:invalidInput', 'Spectrum', @() cfpencil(f, 20));

[A, v, exact] = hermitianProblem();
T = cfmatrix(A, f);
x = T \ [v; zeros(rows(T) - rows(v), 1)];
assertClose(x(1:rows(v)), exact(f));
end
