function tests = test_calls()
% Shapes, classes, times, options and the info record of the one-shot functions.
tests = localfunctions();
end

function testPaperExample()
v = rand(10000, 1);
[y, info] = cffunmv(-gallery('poisson', 100), v, 'exp', 20);
step = expm(-full(gallery('tridiag', 100)));
assertClose(y, reshape(step * reshape(v, 100, 100) * step, [], 1));
assert({info.method, info.degree, info.converged}, {'gmres', 20, true});
assert(info.iterations <= 25, '%d iterations', info.iterations);
end

function testInfo()
[~, info] = cfexpmv(-gallery('poisson', 30), rand(900, 1), 'Method', 'krylov');
assert({info.converged, info.method, info.route}, {true, 'krylov', 'chebyshev'});
assert(isempty(info.message) && info.errorEstimate <= 1e-10);
assert(info.degree > 0 && info.iterations > 0 && info.products >= info.iterations);
assert(iscolumn(info.residuals) && size_equal(info.residuals, info.residualIterations));
assert(issorted(info.residualIterations) && isa(info.residualIterations, 'double'));
[~, empty] = cfexpmv([], zeros(0, 1));
assert(fieldnames(empty), fieldnames(info));
end

function testTimesInAnyOrder()
A = -gallery('tridiag', 40, -1.2, 2, -0.8);
b = randn(40, 1);
t = [3 0 -1 3 0.5i 1e-12 2 - 1i];
expected = cell2mat(arrayfun(@(s) expm(s * full(A)) * b, t, 'UniformOutput', false));
assertClose(cfexpmv(A, b, t), expected);
assertClose(cfexpmv(A, b, t.'), expected);
assertClose(cfexpmv(A, b, int8(3)), expected(:, 1));
end

function testSeveralVectorsAndTimes()
A = -gallery('tridiag', 20);
B = randn(20, 3);
assertClose(cfexpmv(A, B, [1 2]), cat(3, expm(full(A)) * B, expm(2 * full(A)) * B));
assertClose(cfexpmv(A, B, 2), expm(2 * full(A)) * B);
end

function testOneByOne()
assertClose(cfexpmv(-2, 3, [1 2]), 3 * exp([-2 -4]));
assertClose(cfexpmv(1i, [1 2i]), exp(1i) * [1 2i]);
assertClose(cfexpmv(0, 3), 3);
assertClose(cfsqrtmv(@(x) 4 * x, 3), 6);
end

function testEmpty()
assert(cfexpmv([], zeros(0, 1)), zeros(0, 1));
assert(cfexpmv(speye(3), ones(3, 1), []), zeros(3, 0));
assert(cfsqrtmv(speye(3), zeros(3, 0)), zeros(3, 0));
assert(cfphimv(speye(3), zeros(3, 0), [1 2]), zeros(3, 2));
assert(cflogmv(single([]), []), single([]));
end

function testClasses()
A = [2 1 0; 0 1 1; 1 0 3];
b = [1; 0; 1];
expected = expm(A) * b;
for convert = {@sparse, @int8, @uint64}
  y = cfexpmv(convert{1}(A), convert{1}(b));
  assert(isa(y, 'double') && ~issparse(y) && isreal(y));
  assertClose(y, expected);
end
assertClose(cfexpmv(A > 0, b > 0, true), expm(double(A > 0)) * b);
assertClose(cfexpmv(sparse(A > 0), sparse(b > 0)), expm(double(A > 0)) * b);
assertClose(cfexpmv(eye(3), eye(3)), exp(1) * full(eye(3)));
for y = {cfexpmv(single(A), b), cfexpmv(sparse(A), single(b)), cfexpmv(A, b, single(1))}
  assert(class(y{1}), 'single');
  assertClose(y{1}, expected, 1e-7);
end
assertError('cfmatrix:overflow', 'single', @() cfexpmv(single(100), 1));
end

function testDataLongerThanOnePiece()
% Empty columns at both ends, one column longer than a piece, and pieces that are wholly real.
n = 70001;
column = [randn(n - 10, 1) + 1i * ((1:n - 10)' > 60000); zeros(10, 1)];
N = sparse(1:n, n - 5, column, n, n);
B = [randn(n, 1), randn(n, 1) + 1i];
assertClose(cfexpmv(N, B), B + N * B);
d = -rand(n, 1) .* (rand(n, 1) < 0.7);
assertClose(cfexpmv(spdiags(d, 0, n, n), B(:, 1), [1 2 3]), exp(d * [1 2 3]) .* B(:, 1));
end

function testManyTimesOfASmallMatrix()
t = linspace(0, 2, 1500);
d = -(1:30)' / 30;
assertClose(cfexpmv(diag(d), ones(30, 1), t), exp(d * t));
end

function testSmallCallsAgreeWithTheGeneralWay()
% Asking for info takes a call off the short way, which must not change a bit.
A = -gallery('tridiag', 50, -1.2, 2, -0.8);
v = randn(50, 1);
[general, ~] = cfexpmv(A, v, 2);
assert(isequal(cfexpmv(A, v, 2), cfexpmv(full(A), v, 2), general));
[general, ~] = cffunmv(A, v, 'cos');
assert(isequal(cffunmv(A, v, 'cos'), general));
B = complex(randn(50, 3), randn(50, 3));
calls = {@cfexpmv, {A, v, 2i}; @cfexpmv, {A + 1i * A', B, 0.5, 'Tolerance', 1e-6}; ...
  @cfexpmv, {A, real(B), 1, 'Tolerance', 1e-3}; @cfphimv, {A, B, 0.5}; @cfphimv, {A, real(B)}; ...
  @cfsqrtmv, {-A, B, 'Method', 'krylov'}; @cffunmv, {A, v, 'exp', 20}; @cfpowmv, {-A, B, 0.3}; ...
  @cfexpmv, {2 * cfprepare(A)', B, 0.1}; @cfphimv, {kron(speye(300), A), repmat(B, 300, 1)}; @cfexpmv, {3, 1i}; ...
  @cfexpmv, {A, v, [2 0 1i 2]}; @cfphimv, {A, v, [1; 2]}; @cfexpmv, {3, 2, [1 2]}; @cfexpmv, {A, v, zeros(1, 0)}};
for k = 1:size(calls, 1)
  [general, ~] = calls{k, 1}(calls{k, 2}{:});
  assert(isequal(calls{k, 1}(calls{k, 2}{:}), general), 'call %d', k);
end
end

function testSmallCallThatOutlastsItsFirstWait()
n = 6000;
v = double((0:n - 1)' == n / 2);
y = cfexpmv(spdiags(ones(n, 1) * [1 -1], [-1 1], n, n), v, 500);
assertClose(y, real(besselj((0:n - 1)' - n / 2, 1000)));
end

function testEveryMethod()
A = gallery('poisson', 8) + 4 * speye(64);
v = randn(64, 1);
for method = {'krylov', 'gmres', 'multigrid', 'direct', 'jacobi', 'gauss-seidel', 'pfe'}
  [y, info] = cfinvsqrtmv(A, v, 'method', upper(method{1}));
  assert(info.method, method{1});
  assertClose(y, sqrtm(full(A)) \ v);
end
end

function testOptionsTakeEffect()
A = gallery('poisson', 20);
v = randn(400, 1);
exact = denseFunction(A, @(z) exp(-z)) * v;
[~, fine] = cfexpmv(-A, v, 'Method', 'krylov', 'Tolerance', []);
[y, coarse] = cfexpmv(-A, v, 'Method', 'krylov', 'tol', 1e-3);
assertClose(y, exact, 1e-2);
assert(coarse.products < fine.products);
[~, with] = cffunmv(-A, v, 'exp', 20, 'Restart', Inf);
[y, without] = cffunmv(-A, v, 'exp', 20, 'Restart', Inf, 'Preconditioner', 'none');
assertClose(y, exact);
assert(without.iterations > with.iterations);
assertClose(cffunmv(-A, v, 'exp', 30, 'Approximant', 'pade', 'Restart', 5), exact);
assertClose(cfexpmv(-A, v, 'Spectrum', [-8 0]), exact);
end

function testTooShortAFraction()
[~, info] = assertWarning('cfmatrix:degreeTooLow', ...
  @() cffunmv(-gallery('poisson', 10), ones(100, 1), 'exp', 3));
assert(~info.converged && info.errorEstimate > 1e-10);
end

function testMass()
n = 50;
K = gallery('tridiag', n);
M = gallery('tridiag', n, 1, 4, 1) / 6 + spdiags(rand(n, 1), 0, n, n);
v = randn(n, 1);
assertClose(cfexpmv(-K, v, 2, 'Mass', M), expm(-2 * full(M \ K)) * v);
assertClose(cfsqrtmv(K, v, 'Mass', full(M)), denseFunction(M \ K, @sqrt) * v);
assertClose(cfexpmv(@(x) -K * x, v, 'Mass', M), expm(-full(M \ K)) * v);
assertClose((v' * cfexpm(-K, 'Mass', M))', (v' * expm(-full(M \ K)))');
end

function testEqualBitsForAnyThreads()
A = -gallery('poisson', 300);
v = rand(90000, 1);
assert(isequal(cfexpmv(A, v, 'Threads', 1), cfexpmv(A, v, 'Threads', 3), cfexpmv(A, v)));
end

function testDisplay()
A = -gallery('poisson', 30);
v = rand(900, 1);
assert(isempty(evalc('cfexpmv(A, v, ''Display'', ''off'');')));
final = evalc('cfexpmv(A, v, ''Display'', ''final'');');
assert(regexp(final, '^\w+: degree \d+, \d+ iterations, \d+ products, estimated error \S+\n$'), 1);
progress = evalc('cfexpmv(A, v, ''Display'', ''iter'');');
assert(regexp(progress, '^\w+: iteration \d+, residual \S+\n.*estimated error'), 1);
end

function testPlot()
[~, info] = cffunmv(-gallery('poisson', 10), ones(100, 1), 'exp', 20);
[~, nothing] = cfexpmv([], []);
lines = cfconvergenceplot(info, nothing);
assert(numel(lines), 2);
assert(get(lines(1), 'YData')(1:end - 1)', info.residuals(info.residuals > 0));
assert(get(gca(), 'YScale'), 'log');
assert(evalc('cfconvergenceplot(info)'), '');
close('all');
end
