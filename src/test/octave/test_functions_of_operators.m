function tests = test_functions_of_operators()
% A function of an operator meets the tolerance as a whole, or warns.
tests = localfunctions();
end

function v = noise(n)
v = cos((1:n)' .^ 2);
end

function A = withEigenvalues(d)
H = hadamard(4) / 2;
A = sparse(H * diag(d) * H);
end

function testPowersAndLogarithmOfAnExponential()
d = [1 2 5 30];
A = withEigenvalues(d);
v = noise(4);
operators = {cfexpm(A), inv(cfexpm(-A))', cfexpm(A / 4) ^ 2 * cfexpm(A / 2), cfexpm(4 * A) ^ 0.25};
root = full(withEigenvalues(exp(-d / 2)));
for k = 1:numel(operators)
  E = operators{k};
  assertClose(cflogm(E) * v, A * v);
  assertClose(cflogmv(3 * E, v), A * v + log(3) * v);
  assertClose(logm(E), full(A));
  assertClose(E ^ -0.5 * v, root * v);
  assertClose((4 * E) ^ 0.5 \ v, root * v / 2);
  assertClose(cfsqrtm(E) \ v, root * v);
  assertClose(sqrtm(inv(E)), root);
  assertClose(cfinvsqrtmv(E, v), root * v);
  assertClose(cfpowmv(E, v, -0.3), withEigenvalues(exp(-0.3 * d)) * v);
  assertClose(cfdiag(E, 'invsqrt'), diag(root));
  assertClose(cftrace(E, 'log'), 38);
  assertClose(cfform(E, v, v, 'log'), v' * A * v);
  assertClose(cflogdet(E), 38);
  assertClose(det(E), exp(38));
end
[y, info] = cflogmv(inv(E), v, 'Normalize', true);
assertClose(y * exp(info.logNorm), -A * v);
assert(class(cfexpm(single(full(A))) ^ 0.5 * v), 'single');
end

function testRoundingPutsNoEigenvalueOnTheCut()
for M = {sparse([20 15; 15 -5]), sparse([20 15; 40 -5]), sparse([40 1i; 0 -5 + 3i])}
  assertClose(cflogm(cfexpm(M{1})) * [1; 2], M{1} * [1; 2]);
  assertClose(cflogmv(cfexpm(M{1})', [1; 2]), M{1}' * [1; 2]);
end
end

function testNothingIsFormed()
n = 1e5;
K = @(d) kron(speye(n / 4), withEigenvalues(d));
d = -[1 2 5 30];
E = cfexpm(K(d));
v = noise(n);
assertClose(E ^ 0.3 * v, K(exp(0.3 * d)) * v);
assertClose(cflogm(E) * v, K(d) * v);
assertClose(cflogdet(E), -38 * n / 4);
C = gallery('tridiag', n, 30, -40, 10);
assertClose(cflogm(cfexpm(C)) * v, C * v);
end

function testMassMatrix()
A = withEigenvalues([1 2 5 60]);
M = withEigenvalues([1 1 2 2]);
E = cfexpm(A, 'Mass', M);
v = noise(4);
assertClose(cflogm(2 * E) * v, M \ (A * v) + log(2) * v);
assertClose(cflogmv(E, v), M \ (A * v));
assertClose(E ^ -0.5 * v, withEigenvalues(exp(-[1 2 2.5 30] / 2)) * v);
assertClose(cflogdet(E), 35.5);
end

function testPowersOfRoots()
d = [1 4 16 1024];
S = cfsqrtm(withEigenvalues(d));
v = noise(4);
assertClose((S ^ 9) ^ (-1 / 3) * v, withEigenvalues(d .^ -1.5) * v);
assertClose(cfpowmv(S ^ 9, v, -0.1), withEigenvalues(d .^ -0.45) * v);
assertClose(cflogm(2 * inv(S)) * v, withEigenvalues(log(2 ./ sqrt(d))) * v);
assertClose(det(S), 256);
assertClose((4 * S) ^ 0.3 * cfsqrtm(4 * withEigenvalues(d)) ^ 0.7 * v, 2 ^ 1.3 * (S * v));
assertClose(det(cfsqrtm(sparse([2 0; 0 0.5]))), 1);
assert(det(cfsqrtm(sparse([2 0; 0 0]))), 0);
end

function testRootsOfWholePowers()
v = [1; 2];
E = cffunm(sparse(diag([-2 3])), 'inv');
assertClose(cfsqrtmv(E, v, 'Cut', 'above'), sqrt([-1 / 2; 1 / 3]) .* v);
assertClose(cflogmv(E, v, 'Cut', 'above'), log([-1 / 2; 1 / 3]) .* v);
assertClose(sqrtm(E) * v, sqrt([-1 / 2; 1 / 3]) .* v);
A = [2 3; 3 5];
E = cffunm(sparse(A), 'inv');
assertClose(cfsqrtmv(E, v), sqrtm(A) \ v);
assertClose(cfsqrtmv(inv(E), v), sqrtm(A) * v);
end

function testPowerIsThePrincipalOne()
J = sparse([0 1; -1 0]);
E = cfexpm(4 * J);
assertClose(cflogm(E) * [1; 2], (4 - 2 * pi) * J * [1; 2]);
assertClose(E ^ 0.5, expm((2 - pi) * full(J)));
assertClose(cfexpm(J) ^ 4 ^ 0.5, expm((2 - pi) * full(J)));
assertClose(cflogdet(cfexpm(sparse(diag([4i 1])))), 1 + (4 - 2 * pi) * 1i);
end

function testEigenvalueWithinItsErrorOfTheCut()
% The double pi is below the true one, so the logarithms are the matrices within.
J = sparse([0 1; -1 0]);
X = abs(J);
v = [1; 2];
cases = {
  @() full(cfexpm(pi * J) ^ 0.5), full(J)
  @() sqrtm(cfexpm(-1i * pi * X)), -1i * full(X)
  @() logm(cfexpm(kron(speye(20), pi * J))), full(kron(speye(20), pi * J))
  @() cfsqrtmv(cfexpm(pi * J), v, 'Cut', 'above'), J * v
  @() cfsqrtm(cfexpm(pi * J), 'Cut', 'above') * v, J * v
  @() cffunm(X, @(z) exp(1i * pi * z)) ^ 0.5, 1i * full(X)
  @() sqrtm(cfexpm(withEigenvalues([-1i * pi, 0, 1, 2]))), full(withEigenvalues([-1i, 1, exp(0.5), exp(1)]))};
for k = 1:rows(cases)
  assertRightOrWarns(cases{k, :});
end
end

function testEigenvalueThatCannotLeaveTheCut()
d = [1 1 2 3];
assertClose(sqrtm(-cfexpm(withEigenvalues(d))), full(withEigenvalues(1i * exp(d / 2))));
assertClose(cffunm(withEigenvalues(d), @(z) z - 2.5) ^ 0.5, full(withEigenvalues(sqrt(d - 2.5))));
M = [1 2; 0.5 -1];
assertClose(sqrtm(-cfexpm(sparse(M))), 1i * denseFunction(M, @(z) exp(z / 2)));
end

function testLogarithmOfAScalarThatCancels()
B = withEigenvalues(1:4);
v = noise(4);
% This is log(exp(1)) - 1 for the double exp(1).
L = 2 ^ -40 * full(B) - 5.318237706605891e-17 * eye(4);
E = exp(1) * cfexpm(2 ^ -40 * B - speye(4));
assertRightOrWarns(@() logm(E), L);
assertRightOrWarns(@() cflogmv(E, v), L * v);
assertRightOrWarns(@() cftrace(E, 'log'), trace(L));
assertRightOrWarns(@() cfdiag(E, 'log'), diag(L));
assertRightOrWarns(@() cfform(E, v, v, 'log'), v' * L * v);
% Rounding the entries of 9 A would move its small eigenvalue.
d = [2 ^ -30, 1, 2, 4] + 2 ^ -49;
assertClose(cflogmv(3 * cfsqrtm(withEigenvalues(d)), v), withEigenvalues(log(3 * sqrt(d))) * v);
d = 4 + (1:4) / 64;
assertClose(cflogmv(cfsqrtm(withEigenvalues(d)) / 2, v), withEigenvalues(log1p(d / 4 - 1) / 2) * v);
assertClose(cflogdet(3 * cfsqrtm(withEigenvalues(d))), sum(log(3 * sqrt(d))));
end

function testDeterminantOfAProduct()
A = withEigenvalues([1 2 5 30]);
B = sparse(diag([-40 1 2 3]));
assertClose(det(-2 * cfexpm(A) * cfexpm(B) ^ 2 / cfexpm(A')), 16 * exp(-68));
assertClose(det(-cfexpm(speye(3))), -exp(3));
end

function testSensitiveFunctionOfTheMatrix()
d = [1 2 5 30];
c = cosh(d);
E = cffunm(withEigenvalues(d), 'cosh');
v = noise(4);
[L, R] = deal(full(withEigenvalues(log(c))), full(withEigenvalues(c .^ -0.5)));
% The last is cosh(30) / 1024 modulo 2 pi, from 60 digits.
phases = [c(1:3) / 1024, 2.31788116006183];
M = sparse([60 30; 30 10]);
cases = {
  @() cflogm(E) * v, L * v
  @() cfsqrtm(E) \ v, R * v
  @() cfinvsqrtmv(E, v), R * v
  @() cflogdet(E), trace(L)
  @() det(E), prod(c)
  @() E ^ -0.5, R
  @() trace(cflogm(E)), trace(L)
  @() cftrace(E, 'log'), trace(L)
  @() cfform(E, v, v, 'log'), v' * L * v
  @() cffrechetmv(E, speye(4), v, 'log'), R * R * v
  @() cfexpmv(E, v, 1i / 1024), withEigenvalues(exp(1i * phases)) * v
  @() logm(E), L
  @() cfexpmv(withEigenvalues(-d), E), full(withEigenvalues(exp(-d) .* c))
  @() cfoperator.loadobj(saveobj(cflogm(E))) * v, L * v
  @() cfsqrtmv(speye(4), v, 'Mass', E), R * v
  @() cflogm(speye(4), 'Mass', E) * v, -L * v
  @() cflogmv(cffunm(withEigenvalues([1 2 5 60]), 'cosh'), v), withEigenvalues(log(cosh([1 2 5 60]))) * v
  @() cflogm(cffunm(M, 'cosh')) * [1; 2], denseFunction(M, @(z) log(cosh(z))) * [1; 2]};
for k = 1:rows(cases)
  assertRightOrWarns(cases{k, :});
end
assertError('cfmatrix:domain', '', @() cflogmv(-cfexpm(withEigenvalues(1:4)), v));
end

function testHarmlessFunctionOfTheMatrixIsSilent()
P = gallery('poisson', 10);
[Q, d] = eig(full(P), 'vector');
v = noise(100);
for E = {cffunm(P / 2, 'cosh'), (cfexpm(P / 2) + cfexpm(-P / 2)) / 2}
  assertClose(cflogm(E{1}) * v, Q * (log(cosh(d / 2)) .* (Q' * v)));
  assertClose(cfexpmv(E{1}, v, -1), Q * (exp(-cosh(d / 2)) .* (Q' * v)));
  assertClose(E{1} ^ -0.5 * v, Q * (cosh(d / 2) .^ -0.5 .* (Q' * v)));
  assertClose(det(E{1}), prod(cosh(d / 2)));
  assertClose(cflogdet(E{1}), sum(log(cosh(d / 2))));
end
end

function testNearbyPowersCancelExactly()
A = sparse([0 0.7; 0 0]);
E = cfexpm(A);
assertClose((E ^ (1 + 2 ^ -45) / E - speye(2)) * [0; 1], [0.7 * 2 ^ -45; 0]);
end

function testSavedPower()
d = [1 2 5 30];
E = cfoperator.loadobj(saveobj(cfexpm(withEigenvalues(d)) ^ -0.3));
assertClose(E * noise(4), withEigenvalues(exp(-0.3 * d)) * noise(4));
end

function testOperatorWhoseMatrixUnderflows()
A = sparse([2 1; 1 2]);
E = cfexpm(A);
assertClose(logm((1e-200 * E) ^ 2) * [1; 0], [4 - 400 * log(10); 2]);
for c = [1e-160 1e-200 1e200]
  assertClose((c * (c * E)) ^ 0.5 * [1; 0] / c, expm(full(A) / 2) * [1; 0]);
end
% Its logarithm is not the principal one, so it takes its matrix, which is zero in doubles.
R = cfexpm(sparse([-900 4; -4 -900]));
assertRightOrWarns(@() cfsqrtmv(R, [1; 0]) * exp(450), [-cos(2); sin(2)]);
assertRightOrWarns(@() cfexpmv(900 * speye(2), R, 1)(:, 1), [cos(4); -sin(4)]);
assertNoWarning(@() assert(cfsqrtmv(R - R, [1; 0]), [0; 0]));
end
