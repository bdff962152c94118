function tests = test_hard_inputs()
% Inputs on which other libraries have failed. Digits are from 40-digit arithmetic.
tests = localfunctions();
end

function A = T(n)
A = gallery('tridiag', n);
end

function assertFirst(y, expected)
assert(abs(y(1) - expected) <= 1e-9 * norm(y), 'y(1) is %s.', num2str(y(1), 16));
end

function testZeroVector()
assert(cfexpmv(-T(20), zeros(20, 1)), zeros(20, 1));
end

function testFaintEigenvector()
F = -T(400);
F(90, 90) = 8;
% The mode of the defect has the eigenvalue sqrt(104) - 2, and falls by r from row to row.
r = (sqrt(104) - 10) / 2;
y = cfexpmv(-T(400), eye(400, 1), 25) + ...
  exp(25 * (sqrt(104) - 2)) * r^89 * (1 - r^2)^2 / (1 + r^2) * r .^ abs((1:400)' - 90);
assertClose(cfexpmv(F, eye(400, 1), 25, 'Mass', speye(400)), y);
assertClose(cfexpmv(@(x) F * x, eye(400, 1), 25), y);
end

function testZeroTime()
[y, info] = cfexpmv(-1e8 * T(20), (1:20)', 0);
assert(y, (1:20)');
assert(info.iterations, 0);
end

function testZeroMatrix()
assertClose(cfexpmv(sparse(7, 7), (1:7)'), (1:7)', 1e-15);
end

function testNegativeTimes()
y = cfexpmv(spdiags(ones(20, 1) * [-1 1], [-1 1], 20, 20), (1:20)', [0 -20 -40]);
assertFirst(y(:, 3), 10.3738864467705);
end

function testImaginaryTime()
assertFirst(cfexpmv(T(20), eye(20, 1), -7i), 0.00260533537593573 - 0.0188746299016498i);
end

function testComplexMatrixWithRealVector()
assertFirst(cfexpmv(1i * T(12), ones(12, 1), 2), 0.309581688241409 + 0.257398510520965i);
end

function testIntegerTypes()
y = cfexpmv(int32([-900 40 0; 900 -740 0; 0 700 0]), int32([1; 0; 0]), 4);
assert(class(y), 'double');
assertClose(y, [0; 0; 1]);
end

function testEarlyBreakdown()
assertClose(cfexpmv(2 * speye(9), (1:9)'), exp(2) * (1:9)');
end

function testOneByOne()
assertFirst(cffunmv(sparse(-15), 2, 'phi1'), 0.133333292546357);
end

function testLongUnitaryRun()
assertFirst(cfexpmv(T(80), eye(80, 1), -60i), -0.00016019299729533 + 0.000114237312377872i);
end

function testFarFromNormal()
y = cfexpmv(spdiags(30 * ones(12, 1), -1, 12, 12), eye(12, 1));
assertClose(y, 30 .^ (0:11)' ./ factorial(0:11)');
end

function testOneHub()
n = 5e5;
W = spdiags(ones(n, 1), 1, n, n) + sparse(1, round(linspace(n / 2, n, 6000)), 1, n, n);
W = W + W';
v = mod((1:n)' * sqrt(2), 1);
[y, info] = cfexpmv(W - diag(sum(W)), v, 1e4);
assert(info.converged);
assertClose(sum(y), sum(v));
end

function testUnderflow()
assert(cfexpmv(sparse([-6 2; 1 -7]), [1; 1], 900), [0; 0]);
end

function testOverflow()
assertError('cfmatrix:overflow', '', @() cfexpmv(sparse([900 1; 0 -1]), [1; 1]));
end

function testNaN()
A = speye(4);
A(3, 2) = NaN;
assertError('cfmatrix:invalidInput', 'A(3,2)', @() cfexpmv(A, ones(4, 1)));
end

function testBudgetSpent()
[y, info] = assertWarning('cfmatrix:notConverged', ...
  @() cfexpmv(-1e3 * T(60), ones(60, 1), 'Method', 'krylov', 'MaxIterations', 5));
assert(~info.converged && ~isempty(info.message) && all(isfinite(y)));
end

function testCancellation()
assertFirst(cffunmv(-1e-9 * T(10), ones(10, 1), 'phi4'), 0.0416666666583333);
end

function testSingularSemidefinite()
A = T(16);
A(1, 1) = 1;
A(16, 16) = 1;
v = (1:16)';
y = cfsqrtmv(A, v);
assert(isreal(y));
assertFirst(y, -2.09013435908218);
assertError('cfmatrix:domain', '', @() cflogmv(A, v));
assertError('cfmatrix:domain', '', @() cfinvsqrtmv(A, v));
end

function testNoRootExists()
assertError('cfmatrix:domain', '', @() cfsqrtmv(spdiags(ones(4, 1), 1, 4, 4), ones(4, 1)));
end

function testSingularLogarithm()
assertError('cfmatrix:domain', '', @() cflogmv(sparse([0 3 0; 0 0 0; 0 0 2]), [1; 2; 3]));
end
