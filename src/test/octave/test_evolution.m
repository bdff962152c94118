function tests = test_evolution()
% cfevolve, against closed forms and products of exponentials.
tests = localfunctions();
end

function [A, c, exact] = turning(B, rate)
% The system y' = R(t) B R(t)' y, where R turns the first half of y into the second.
n = rows(B) / 2;
J = kron([0 -1; 1 0], speye(n));
A = {(B - J * B * J) / 2, (B + J * B * J) / 2, (J * B - B * J) / 2};
c = @(t) [1, cos(2 * rate * t), sin(2 * rate * t)];
exact = @(t) (cos(rate * t) * speye(2 * n) + sin(rate * t) * J) * expm(t * full(B - rate * J));
end

function check(Y, exact, y0, times, tolerance)
for k = 1:numel(times)
  assertClose(Y(:, k), exact(times(k)) * y0, tolerance);
end
end

function testUnitaryEvolution()
H = randn(20) + 1i * randn(20);
[A, c, exact] = turning(-1i * (H + H'), 3);
y0 = randn(20, 1);
times = [0 0 0.3 1 1 5];
for tolerance = [1e-3 1e-8 1e-11]
  [Y, info] = cfevolve(A, c, y0, times, 'Tolerance', tolerance);
  check(Y, exact, y0, times, tolerance);
  assert(info.converged && isequal(Y(:, 1), y0) && all(abs(vecnorm(Y) / norm(y0) - 1) < 1e-14));
end
assertClose(cfevolve(A, c, exact(5) * y0, [5 0])(:, 2), y0, 1e-8);
U = cfevolve(A, c, [eye(20), zeros(20, 1)], [0 1]);
assertClose(U(:, :, 2), [exact(1), zeros(20, 1)], 1e-8);
[Y, info] = cfevolve(A, c, y0, [0 0.2], 'Method', 'krylov', 'Tolerance', 1e-5);
check(Y, exact, y0, [0 0.2], 1e-5);
assert(strcmp(info.route, 'magnus'));
end

function testStiffTermsThatTurn()
K = -1e4 * gallery('tridiag', 10);
[A, c, exact] = turning(blkdiag(K, -speye(10)), 1);
y0 = rand(20, 1);
times = [0 1e-6 0.01 1 2];
[Y, info] = cfevolve(A, c, y0, times);
check(Y, exact, y0, times, 1e-8);
assert(info.converged);
M = speye(20) + sprand(20, 20, 0.1) / 3;
check(cfevolve(cellfun(@(B) {cfprepare(M * B, 'Mass', M)}, A), c, y0, times), exact, y0, times, 1e-8);
end

function testMarkovChainKeepsItsSum()
% Births at the rate 1e3 (2 + sin t) and deaths at 100 each keep a Poisson law.
k = (0:119)';
births = spdiags([k < 119, -(k < 119)], [-1 0], 120, 120);
deaths = spdiags([-k, k], [0 1], 120, 120);
[P, info] = cfevolve({births, deaths}, @(t) [1e3 * (2 + sin(t)), 100], eye(120, 1), 0:10);
t = 1:10;
m = 20 * (1 - exp(-100 * t)) + 1e3 * (100 * sin(t) - cos(t) + exp(-100 * t)) / 10001;
assertClose(P(:, 2:end), exp(k * log(m) - m - gammaln(k + 1)), 1e-8);
assert(strcmp(info.route, 'radau') && isreal(P) && all(abs(sum(P) - 1) < 1e-14) && all(P(:) >= 0));
end

function testStiffMarkovChainReachesItsEquilibrium()
n = 30;
k = (0:n)';
binomial = @(p) bincoeff(n, k) .* p .^ k .* (1 - p) .^ (n - k);
up = spdiags([n - k, k - n], [-1 0], n + 1, n + 1);
down = spdiags([-k, k], [0 1], n + 1, n + 1);
[Y, info] = cfevolve({up, down}, @(t) 1e8 * [0.2 + 0.5 * (t > 0.5), 0.8 - 0.5 * (t > 0.5)], binomial(0.1), [0 0.25 2]);
assert(info.converged);
assertClose(Y, [binomial(0.1), binomial(0.2), binomial(0.7)], 1e-8);
end

function testRoundingThatAllRunsCouldShareWarns()
% y = (I + t N) z with z' = B z, so stiff terms cancel.
B = 2 ^ 28 * [0 0; 1 -1];
N = [0 1; 0 0];
assertWarning('cfmatrix:notConverged', ...
  @() cfevolve({B + N, N * B - B * N, -N * B * N}, @(t) [1, t, t ^ 2], [2; 1], [0 1.5]));
% The second mode falls to exp(-41), below the rounding of the first, and then returns.
S = [1 1 0; 0 1 1; 1 1 1];
modes = @(rates) S * diag(rates) * round(inv(S));
assertWarning('cfmatrix:notConverged', ...
  @() cfevolve({modes([0 -1 -1024]), modes([0 1 0])}, @(t) [1, 80 * (t - 1)], [1; 2; 1], [0 1 2]));
end

function testJumpsKinksAndPulses()
X = [0 -1; 1 0];
Z = [-0.01 1; 0 0];
y0 = [1; 2];
Y = cfevolve({Z, X}, @(t) [1, 50 * (t > pi && t < pi + 0.02)], y0, [0 100]);
assertClose(Y(:, 2), expm((99.98 - pi) * Z) * expm(0.02 * Z + X) * expm(pi * Z) * y0, 1e-8);
Y = cfevolve({Z, X}, @(t) [1, 2^20 * (t >= 3 && t < 3 + 2^-20)], y0, [0 100], 'Jumps', [3, 3 + 2^-20]);
assertClose(Y(:, 2), expm((97 - 2^-20) * Z) * expm(2^-20 * Z + X) * expm(3 * Z) * y0, 1e-8);
areas = {@(t) abs(t - 0.3), 0.29; @(t) sqrt(t), 2 / 3; @(t) sign(sin(10 * pi * t)) + 1, 1; @(t) t > 0, 1;
  @(t) 1e4 * exp(-((t - 0.377) / 3e-5)^2), 0.3 * sqrt(pi); @(t) 6 * t^5, 1; @(t) cos(500 * t), sin(500) / 500};
for k = 1:rows(areas)
  assertClose(cfevolve(X, areas{k, 1}, y0, [0 1])(:, 2), expm(areas{k, 2} * X) * y0, 1e-8);
end
end

function testConstantStretchesAreExponentials()
A = -1e7 * gallery('tridiag', 300);
y0 = rand(300, 1);
[Y, info] = cfevolve(A, @(t) 1 + (t > 1e-3), y0, [0 2e-3]);
assertClose(Y(:, 2), expm(3e-3 * full(A)) * y0, 1e-8);
% Series alone would take 600,000.
assert(info.products < 3e4);
end

function testErrorsThatTheSystemAmplifies()
% The start decays, and any error beside it grows.
A = [-1 0; 0 1];
R = [3 4; -4 3] / 5;
Y = cfevolve(R * A * R', @(t) 2 * t, R(:, 1), [0 2]);
assertClose(Y(:, 2), exp(-4) * R(:, 1), 1e-8);
assertWarning('cfmatrix:notConverged', @() cfevolve(R * A * R', @(t) 2 * t, R(:, 1), [0 5]));
assertWarning('cfmatrix:notConverged', @() cfevolve(1i, @(t) 100 * double(single(t)), 1, [0 1]));
end

function y = last(varargin)
[Y, info] = cfevolve(varargin{:});
assert(info.converged);
y = Y(:, end);
end

function testWeakCoefficientsThatTheResultDependsOn()
% The first entry decays, and what it has passed to the second remains.
A = {[0 0; 1 0], diag([-1 0])};
assertClose(last(A, @(t) [1e-12 * sin(50 * t), 100], [1; 0], [0 1]), [0; 4e-15], 1e-8);
assertClose(last(A, @(t) [1e-14 * (t > 0.1 & t < 0.2), 100], [1; 0], [0 1]), [0; 1e-16 * (exp(-10) - exp(-20))], 1e-8);
assertClose(last(A, @(t) [exp(25 * (t - 1)), 50], [1; 0], [0 1]), [exp(-50); (exp(-25) - exp(-50)) / 25], 1e-8);
assertClose(last(A, @(t) [exp(-(t - 6)^2), 12], [1; 0], [0 12]), [0; sqrt(pi) / 2 * exp(-36)], 1e-8);
end

function testFaintOscillationThatOutlastsTheRest()
A = {diag([-1e5 -30 1e3i]), diag([0 1 0])};
assertClose(last(A, @(t) [1, cos(t)], [1; 1; 1e-12], [0 1]), [0; exp(sin(1) - 30); 1e-12 * exp(1e3i)], 1e-8);
end

function testSmallModesThatGrowOrOscillate()
B = [0 1 0; 0 1 0; 0 0 0];
c = @(t) [1, cos(t)];
second = exp(sin(1));
for stiffness = [1e9 1e12]
  exact = [second * cos(1) / stiffness; second; 1];
  assertClose(last({diag([-stiffness 0 50]), B}, c, [1; 1; exp(-50)], [0 1]), exact, 1e-8);
end
assertClose(last(diag([0 100]), @(t) 2 * t, [1; exp(-100)], [0 1]), [1; 1], 1e-8);
for amplitude = [1e-5 1e-7]
  exact = [second * cos(1) / 1e9; second; amplitude * exp(2e3i)];
  assertClose(last({diag([-1e9 0 2e3i]), B}, c, [1; 1; amplitude], [0 1]), exact, 1e-8);
end
end

function testWeakOscillationIsNotWornAway()
% With these rows of zeros, implicit steps take it.
A = {sparse([1 3], [1 3], [-1e9 3e3i], 50, 50), sparse([1 2], [2 2], 1, 50, 50)};
y = last(A, @(t) [1, cos(t)], [1; 1; 4e-6; zeros(47, 1)], [0 1], 'Tolerance', 1e-6);
assertClose(y(2:3), [exp(sin(1)); 4e-6 * exp(3e3i)], 1e-6);
end

function testFaintGrowthThatIsCostlyOrBrief()
B = sparse([1 2], [2 2], 1, 3, 3);
% The idle oscillation makes each exponential dear.
A = {blkdiag(sparse(diag([-1e9 0 100])), 1e5i * gallery('tridiag', 1000)), blkdiag(B, sparse(1000, 1000))};
y = last(A, @(t) [1, cos(t)], [1; 1; exp(-100); zeros(1000, 1)], [0 1], 'Tolerance', 1e-5);
assertClose(y(2:3), [exp(sin(1)); 1], 1e-5);
% The bound of the first term hides the third.
A = {sparse([1 1], [1 2], [-1e9 2e9], 3, 3), B, diag([0 0 1])};
y = last(A, @(t) [1, cos(t), 5000 * (t > 0.56 & t < 0.6)], [1; 1; exp(-200)], [0 1]);
assertClose(y(2:3), [exp(sin(1)); 1], 1e-8);
end

function testStiffTermsBesideAFastOscillation()
[A, c, exact] = turning([-2^20 1 0 2; 1 0 2^15 0; 0 -2^15 0 1; 1 0 0 -1], 1);
y0 = [1; 2; 3; 4];
[y, info] = cfevolve(A, c, y0, [0 1], 'Tolerance', 1e-6);
assertClose(y(:, 2), exact(1) * y0, 1e-6);
% Steps that follow the oscillation would be 50,000.
assert(info.converged && info.iterations < 3000);
M = [2 1 0; 0 1 1i; 1 0 4];
[y, info] = cfevolve({M * diag([-2^30 0 1e5i]), M * diag([1 2 3])}, @(t) [1, cos(t)], [1; 1; 1], [0 1], 'Mass', M);
assertClose(y(:, 2), [0; exp(2 * sin(1)); exp(1e5i + 3 * sin(1))], 1e-8);
assert(info.converged && info.iterations < 3000 && strcmp(info.route, 'dense'));
end

function testSingularCoefficients()
assertClose(last(-1, @(t) 0.5 / sqrt(t), 1, [0 1]), exp(-1), 1e-8);
% No time is near enough to 1.
assertWarning('cfmatrix:notConverged', @() cfevolve(-1, @(t) 0.3 * (1 - t)^-0.7, 1, [0 1]));
end

function testLargeTimes()
assertClose(last(1, @(t) cos(t - 1e9), 1, 1e9 + [0 1 5]), exp(sin(5)), 1e-8);
assertWarning('cfmatrix:notConverged', @() cfevolve(1, @(t) t - 1e12 > 0.3, 1, 1e12 + [0 1]));
end

function c = reducing(t)
c = cos(t) + 1000 * all(t > 0.3 & t < 0.301);
end

function c = branching(t)
c = cos(t);
if t > 0.3 && t < 0.301
  c = c + 1000;
end
end

function testManyTimesInOneCall()
knots = 0:0.05:1;
values = sin((1:21) .^ 2);
profile clear
profile on
y = last({-1, 1}, @(t) [1, max(-2, interp1(knots, values, t, 'linear'))], 1, [0 1]);
profile off
assertClose(y, exp(trapz(knots, values) - 1), 1e-8);
calls = profile('info').FunctionTable;
assert(calls(strcmp({calls.FunctionName}, 'interp1')).NumCalls < 300);
assertClose(last(1, @reducing, 1, [0 1]), exp(sin(1) + 1), 1e-8);
inside = struct('test', @(t) max([t - 0.301, 0.3 - t]) < 0);
assertClose(last(1, @(t) cos(t) + 1000 * inside.test(t), 1, [0 1]), exp(sin(1) + 1), 1e-8);
assertClose(last(1, @branching, 1, [0 1]), exp(sin(1) + 1), 1e-8);
assertClose(last(1, @(t) cos(t) + 1000 * all(t > 0.3 & t < 0.301), 1, [0 1]), exp(sin(1) + 1), 1e-8);
assertClose(last({2, 1}, @(t) [0, 1000 * (t > 0.3 & t < 0.301)], 1, [0 1]), exp(1), 1e-8);
assertClose(last(1, @(t) max([t, 0.5]), 1, [0 1]), exp(0.625), 1e-8);
end

function testSmallAndExtreme()
assertClose(cfevolve(1e200, @(t) 2e200 * t, 1e-250, [0 1e-200]), 1e-250 * exp([0 1]), 1e-8);
[y, info] = cfevolve(-1, @(t) 4000 * t, 2, [0 1], 'Normalize', true);
assert(isequal(y, [1 1]) && norm(info.logNorm - log(2) + [0 2000]) < 1e-7);
assert(isequal(cfevolve(-1, @(t) 4e6 * t, 1, [0 1]), [1 0]));
assert(isequal(cfevolve(eye(2), @(t) 0, [1; 2], [0 1]), [1 1; 2 2]));
assert(isequal(cfevolve(eye(2), @(t) t, [1; 2], [3 3]), [1 1; 2 2]));
assert(isequal(size(cfevolve([], @(t) t, zeros(0, 1), 0:2)), [0 3]));
assert(isa(cfevolve(1, @(t) single(t), 1, [0 1]), 'single'));
end

function testErrors()
id = 'cfmatrix:invalidInput';
assertError(id, 'must be 2 numbers', @() cfevolve({1, 2}, @(t) t, 1, [0 1]));
assertError(id, 'finite', @() cfevolve(1, @(t) 1 / (t > 0.5), 1, [0 1]));
assertError(id, 'ascend or descend', @() cfevolve(1, @(t) t, 1, [0 2 1]));
assertError(id, 'Put the start first', @() cfevolve(1, @(t) t, 1, 3));
assertError(id, 'lower Tolerance', @() cfevolve(1, @(t) t, 1, [0 1], 'Entrywise', true));
assertError(id, 'A{2} differs', @() cfevolve({1, eye(2)}, @(t) [t t], 1, [0 1]));
assertError(id, 'A{1} must be', @() cfevolve(@(x) x, @(t) t, 1, [0 1]));
assertError(id, 'different values', @() cfevolve(1, @(t) rand(), 1, [0 1]));
assertError(id, 'Mass is singular', @() cfevolve(eye(2), @(t) t, [1; 1], [0 1], 'Mass', [1 0; 0 0]));
assertError('my:own', '', @() cfevolve(1, @(t) arrayfun(@(s) error('my:own', 'no'), t), 1, [0 1]));
assertError('cfmatrix:overflow', '', @() cfevolve(1, @(t) 2000 * t, 1, [0 1]));
end
