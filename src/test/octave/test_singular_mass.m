function tests = test_singular_mass()
% Differential-algebraic systems, against the systems with their constraints eliminated.
tests = localfunctions();
end

function F = ofIndexOne(A, M, t)
% For an M whose last rows and columns are zero.
d = find(any(M, 2));
c = find(~any(M, 2));
R = [eye(numel(d)); -full(A(c, c) \ A(c, d))];
F = R * expm(t * full(M(d, d) \ (A(d, :) * R))) * eye(numel(d), rows(A));
end

function [A, M, exact] = stokes(m)
% On a staggered grid, with the last pressure fixed.
G = m * diff(speye(m));
D = [kron(speye(m), G); kron(G, speye(m))];
D = D(:, 1:end - 1);
T = @(k) m^2 * gallery('tridiag', k);
K = -blkdiag(kron(speye(m), T(m - 1)) + kron(T(m), speye(m - 1)), ...
  kron(speye(m - 1), T(m)) + kron(T(m - 1), speye(m)));
A = [K, -D; D', sparse(m^2 - 1, m^2 - 1)];
M = blkdiag(speye(rows(K)), sparse(m^2 - 1, m^2 - 1));
Z = null(full(D'));
exact = @(t) [Z; D \ (K * Z)] * expm(t * Z' * K * Z) * [Z', zeros(columns(Z), m^2 - 1)];
end

function testIndexOne()
A = randn(7) + 1i * randn(7) - 4 * eye(7);
M = blkdiag(eye(4) + rand(4) / 4, zeros(3));
v = randn(7, 1);
times = [0.7, 0, -0.3, 0.2i];
Y = cfexpmv(A, v, times, 'Mass', M);
for k = 1:4
  assertClose(Y(:, k), ofIndexOne(A, M, times(k)) * v);
end
F = ofIndexOne(A, M, 1);
assertClose(cfexpm(A, 'Mass', M), F);
assertClose(cfdiag(A, 'exp', 'Mass', M), diag(F));
E = cfexpm(cfprepare(sparse(A), 'Mass', M));
assertClose(E' * v, F' * v);
assertClose(full(E - eye(7)), F - eye(7));
assert(~any(cfexpmv(A, [0; 0; 0; 0; 1; 2; 3], 'Mass', M)));
end

function testPhiFunctions()
y = cfphimv([-1 1; 1 -2], [1 3; 7 9], 2, 'Mass', [1 0; 0 0]);
assertClose(y, [1; 0.5] * (exp(-1) + 6 * (1 - exp(-1))));
end

function U = mixing(n)
% Sparse, with whole entries, as its inverse has.
U = speye(n);
for k = 1:2
  p = randperm(n);
  half = floor(n / 2);
  U = U * (speye(n) + sparse(p(1:half), p(half + 1:2 * half), sign(randn(1, half)), n, n));
end
end

function [A, M, exact] = mixed(m, index)
% A canonical form in other coordinates. There the algebraic part of y is -N b - N^2 b'.
J = round(8 * randn(m)) / 16 - 2 * eye(m);
N = kron(eye(ceil(m / 4)), diag(ones(index - 1, 1), 1));
U = mixing(m + rows(N));
V = mixing(m + rows(N));
A = U * sparse(blkdiag(J, eye(rows(N)))) * V;
M = U * sparse(blkdiag(eye(m), N)) * V;
exact = @(B, t) V \ forced(J, N, V * [B, zeros(rows(B), 4 - columns(B))], t);
end

function z = forced(J, N, B, t)
m = rows(J);
F = expm(t * [J, B(1:m, 2:4); zeros(3, m), diag([1 1], -1)]);
z = [F(1:m, 1:m + 1) * [B(1:m, 1); 1]; ...
  -N * B(m + 1:end, 2:4) * [1; t; t^2 / 2] - N^2 * B(m + 1:end, 3:4) * [1; t]];
end

function testAlgebraicUnknownsFollowTheForce()
A = [-1 0 0; 0 -1 1; 0 1 0];
M = diag([1 1 0]);
assertClose(cfphimv(A, [0 1; 0 5; 0 0], [0 1], 'Mass', M), [0, 1 - exp(-1); 0 0; -5 -5]);
assertClose(cffunmv(A, [1; 5; 0], 'phi1', 'Mass', M), [1 - exp(-1); 0; -5]);
times = [0.7, 0, 1e-9, -0.3, 0.2i];
for index = 1:2
  [A, M, exact] = mixed(5, index);
  B = randn(rows(A), 4) + 1i * (index == 2);
  Y = cfphimv(A, B, times, 'Mass', M);
  for k = 1:numel(times)
    assertClose(Y(:, k), exact(B, times(k)));
  end
  assertClose(cfphimv(2 * cfprepare(A / 2, 'Mass', M), B, [0 1]), [exact(B, 0), exact(B, 1)]);
  v = B(:, 1);
  E = cffunm(A, 'phi2', 'Mass', M);
  assertClose(v' * E * B(:, 3), v' * exact(B .* [0 0 1 0], 1));
end
end

function testForceAtIndexThree()
% The masses of testIndexThree: a polynomial solution, and a vibration that makes up for its start.
A = [0 0 1 0 0; 0 0 0 1 0; -1 0 0 0 1; 0 -3 0 0 -1; 1 -1 0 0 0];
M = diag([1 1 1 1 0]);
B = randn(5, 4);
K = A \ M;
steady = @(t) -K * B(:, 2:4) * [1; t; t^2 / 2] - K^2 * B(:, 3:4) * [1; t] - K^3 * B(:, 4);
free = @(t) [1 0; 1 0; 0 1; 0 1; -1 0] * expm(t * [0 1; -2 0]) * [1 1 0 0 0; 0 0 1 1 0] / 2;
for t = [0.7, 0, 1e-9, -0.3, 0.2i]
  assertClose(cfphimv(A, B, t, 'Mass', M), steady(t) + free(t) * (B(:, 1) - steady(0)));
end
assertClose(B(:, 1)' * cffunm(sparse(A), 'phi2', 'Mass', M), ...
  B(:, 1)' * (-K - K^2 + free(1) * K^2));
% In mixed coordinates, rounding the data would cost about six digits.
[A, M, exact] = mixed(5, 3);
B = randn(rows(A), 4);
assertRightOrWarns(@() cfphimv(A, B, 0.7, 'Mass', M), exact(B, 0.7));
end

function testPressureOfBodyForce()
[A, M, exact] = stokes(6);
b = randn(rows(A), 1);
% The steady state, less its decay.
steady = -A \ (M * b);
assertClose(cfphimv(A, [0 * b, b], 0.02, 'Mass', M), steady - exact(0.02) * steady);
end

function testMixedCoordinatesInAnyUnits()
for index = 1:3
  for spread = [0 0 0 12 12]
    [A, M, exact] = mixed(6, index);
    D = diag(2 .^ randi([-spread, spread], rows(A), 1));
    v = randn(rows(A), 1);
    assertClose(cfexpmv(A * D, D \ v, 'Mass', M * D), D \ exact(v, 1));
  end
end
end

function testInverseRunsBackwardsOnTheConstraints()
A = sparse([-1 1; 1 -2]);
E = cfexpm(A, 'Mass', [1 0; 0 0]);
assertClose(E \ [1; 7], exp(0.5) * [1; 0.5]);
assertClose(full(inv(E) * E), [1 0; 0.5 0]);
end

function testAnyCoordinatesAndScales()
A = randn(8) - 4 * eye(8);
M = blkdiag(eye(5), zeros(3));
P = eye(8) + randn(8) / 8;
Q = eye(8) + randn(8) / 8;
v = randn(8, 1);
assertClose(cfexpmv(P * A * Q, v, 'Mass', P * M * Q), Q \ (ofIndexOne(A, M, 1) * Q * v));
assertClose(cfexpm(P * A * Q, 'Mass', P * M * Q), Q \ (ofIndexOne(A, M, 1) * Q));
S = diag(10 .^ (-100:30:110));
assertClose(cfexpmv(S * A * 1e9, v, 1e-9, 'Mass', S * M), ofIndexOne(A, M, 1) * v);
% Two nodes with a capacitor between them, and a resistor from each to the ground.
assertClose(cfexpmv(-eye(2), [1; 0], 2, 'Mass', [1 -1; -1 1]), exp(-1) * [0.5; -0.5]);
end

function testStiffDiffusionWithMasslessNodes()
order = randperm(400);
A = -400 * gallery('poisson', 20)(order, order);
M = blkdiag(speye(250), sparse(150, 150));
v = rand(400, 1);
assertClose(cfexpmv(A, v, 0.1, 'Mass', M), ofIndexOne(A, M, 0.1) * v);
assertClose(cfexpmv(-A, v, -0.1, 'Mass', M), ofIndexOne(A, M, 0.1) * v);
end

function testManyFloatingCapacitors()
G = gallery('tridiag', 300) + speye(300) / 10;
C = kron(speye(100), sparse([1 -1 0; -1 1 0; 0 0 0]));
V = kron(speye(100), [1 1 0; -1 1 0; 0 0 sqrt(2)] / sqrt(2))(:, [1:3:300, 2:3:300, 3:3:300]);
F = V * ofIndexOne(-V' * G * V, diag([2 * ones(1, 100), zeros(1, 200)]), 1) * V';
v = randn(300, 1);
assertClose(cfexpmv(-G, v, 'Mass', C), F * v);
assertClose(v' * cfexpm(-G, 'Mass', C), v' * F);
end

function testIndexThree()
% Two masses on springs, joined by a rigid rod.
A = [0 0 1 0 0; 0 0 0 1 0; -1 0 0 0 1; 0 -3 0 0 -1; 1 -1 0 0 0];
x = cos(sqrt(2));
v = -sqrt(2) * sin(sqrt(2));
assertClose(cfexpmv(A, [2; 0; 0; 0; 9], 'Mass', diag([1 1 1 1 0])), [x; x; v; v; -x]);
end

function testStokesFlow()
[A, M, exact] = stokes(10);
v = randn(rows(A), 1);
assertClose(cfexpmv(A, v, [0 0.01 0.1], 'Mass', M), [exact(0) * v, exact(0.01) * v, exact(0.1) * v]);
assertClose(v' * cfexpm(0.01 * A, 'Mass', M), v' * exact(0.01));
end

function testErrors()
id = 'cfmatrix:invalidInput';
assertError(id, 'pencil', @() cfexpmv([1 2; 0 0], [1; 1], 'Mass', [1 0; 0 0]));
assertError(id, 'pencil', @() cfexpmv([1 -1; -1 1], [1; 0], 'Mass', [2 -2; -2 2]));
assertError(id, 'pencil', @() cfexpmv([-1 1 -1; 1 0 0; -1 0 0], [1; 0; 0], 'Mass', diag([1 0 0])));
[A, M] = mixed(60, 4);
assertError(id, 'index above 3', @() cfexpmv(A, ones(120, 1), 'Mass', M));
assertError(id, 'Only exp', @() cfsqrtmv(eye(2), [1; 1], 'Mass', [1 0; 0 0]));
assertError(id, 'regular Mass', @() cffrechetmv(eye(2), eye(2), [1; 1], 'exp', 'Mass', [1 0; 0 0]));
end
