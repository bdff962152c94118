function tests = test_range_of_doubles()
% Parts of a problem that underflow or round away beside its other parts.
tests = localfunctions();
end

function assertRight(call, expected)
[y, info] = call();
assert(info.converged);
scale = max(abs(expected(:)));
assertClose(y / scale, expected / scale, 1e-10);
end

function v = wiggle(n)
v = cos((1:n)' .^ 2);
end

function testFormBesideOverflow()
assertRight(@() cfform([1000 1; 0 -1], [0; 1], [1; 1], 'exp'), exp(-1));
assertRight(@() cfform([2000 1; 0 -1], [0; 1], [1; 1], 'exp', 'Mass', 2 * eye(2)), exp(-0.5));
for m = [1 4000]
  A = kron(speye(m), [1000 1 0; 0 -1 1; 0 0 1000]);
  assertRight(@() cfform(A, repmat([0; 1; 0], m, 1), repmat([1; 1; 0], m, 1), 'exp'), m * exp(-1));
end
end

function testDerivativeBesideOverflow()
assertRight(@() cffrechetmv(diag([1000 -1]), [0 0; 0 1], [1; 1], 'exp'), [0; exp(-1)]);
for m = [1 4000]
  A = kron(speye(m), [1000 1 0; 0 -1 0; 0 0 -2]);
  D = kron(speye(m), [0 0 0; 0 0 0; 0 1 0]);
  assertRight(@() cffrechetmv(A, D, ones(3 * m, 1), 'exp'), repmat([0; 0; exp(-1) - exp(-2)], m, 1));
end
end

function testDerivativeAtTinyMatrix()
A = [2 1; 1 3];
assertRight(@() cffrechetmv(1e-300 * A, eye(2), [1; 2], 'cos'), -1e-300 * [4; 7]);
assertRight(@() cffrechetmv(2^-1020 * A, 2^900 * eye(2), [1; 2], 'cos'), -2^-120 * [4; 7]);
end

function testWideVectors()
v = [1e200; 1e-200];
for m = [1 5000]
  A = kron(speye(m), diag([0 1000]));
  assertRight(@() cfexpmv(A, repmat(v, m, 1)), repmat([1e200; exp(500) * 1e-200 * exp(500)], m, 1));
end
assertRight(@() cfexpmv(diag([-1000 0]), v), [0; 1e-200]);
assertClose(cfexpmv(diag([1 2]), v, 'Entrywise', true) ./ v, exp([1; 2]));
assertRight(@() cfform(diag([1 2]), v, flipud(v), 'exp'), exp(1) + exp(2));
assertRight(@() cfform(eye(3), [1e200; 1; 0], [0; 1; 1e200], 'exp'), exp(1));
assertRight(@() cffrechetmv(diag([1 2]), diag([0 1]), v, 'exp'), [0; exp(2) * 1e-200]);
end

function testWideMatrices()
for s = [1e170 1e300]
  for m = [1 50]
    v = repmat([1; 0], m, 1);
    assertRight(@() cfexpmv(kron(speye(m), [0 s; 1 / s 0]), v), cosh(1) * v);
  end
end
A = diag([1e-200 1e200]);
assertRight(@() cfsqrtmv(A, [1; 0]), [1e-100; 0]);
assertRight(@() cffrechetmv(A, diag([0 1]), [1; 1], 'invsqrt'), [0; -0.5e-300]);
end

function testHugeProducts()
B = kron(speye(5000), sparse([4 5; 0 9]));
v = wiggle(1e4);
assertRight(@() cfsqrtmv(@(x) 1e306 * (B * x), v), 1e153 * (kron(speye(5000), [2 1; 0 3]) * v));
end

function testQuotientBelowRange()
B = kron(speye(50), sparse([4 5; 0 9]));
v = wiggle(100);
assertRight(@() cfsqrtmv(1e-200 * B, v, 'Mass', 1e200 * speye(100)), ...
  1e-200 * (kron(speye(50), [2 1; 0 3]) * v));
assertError('cfmatrix:invalidInput', 'Scale A up', @() cfsqrtmv(1e-230 * B, v, 'Mass', 1e230 * speye(100)));
end

function testMatrixFreeLogNearIdentity()
v = wiggle(100);
for stencil = [-1 2 -1; -1 3 -2]'
  N = 2^-36 * spdiags(ones(100, 1) * stencil', -1:1, 100, 100);
  A = speye(100) + N;
  assertRight(@() cflogmv(@(x) A * x, v), N * v - N * (N * v) / 2);
end
end

function testTinyImaginaryEigenvalue()
for n = [20 500]
  d = linspace(1, 2, n)';
  d(7) = 1e-14i;
  v = wiggle(n);
  assertRight(@() cfpowmv(spdiags(d, 0, n, n), v, 0.05), d .^ 0.05 .* v);
  assertRight(@() cfpowmv(@(x) d .* x, v, 0.05), d .^ 0.05 .* v);
end
end

function testExactPairBesideCut()
A = [0 1; -1 - 2^-44, -2];
z = log(-1 + 2^-22 * 1i);
expected = (real(z) * eye(2) + imag(z) * 2^22 * (A + eye(2))) * [0; 1];
assertRight(@() cflogmv(A, [0; 1]), expected);
assertRight(@() cflogmv(A, [0; 1], 'Cut', 'above'), expected);
end
