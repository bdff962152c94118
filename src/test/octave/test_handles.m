function tests = test_handles()
% Matrices that are given as function handles.
tests = localfunctions();
end

function testFiniteDifferenceJacobian()
for n = [50, 6000]
  L = -gallery('tridiag', n);
  u = cos((1:n)');
  F = @(u) L * u - u .^ 3;
  J = @(x) (F(u + 1e-7 * x / norm(x)) - F(u)) * norm(x) / 1e-7;
  exact = cfexpmv(L - spdiags(3 * u .^ 2, 0, n, n), F(u));
  [y, info] = assertWarning('cfmatrix:notConverged', @() cfexpmv(J, F(u)));
  assert(any(strfind(info.message, 'finite differences')), info.message);
  assertClose(y, exact, 1e-6);
  assertClose(cfexpmv(J, F(u), 1, 'Tolerance', 1e-5), exact, 1e-5);
end
end

function testNonnormalWithoutTranspose()
A = -gallery('tridiag', 50, -1.3, 2, -0.7) + 0.1i * speye(50);
v = randn(50, 1);
assertClose(cfexpmv(@(x) A * x, v), expm(full(A)) * v);
E = cfexpm(@(x) A * x, 'Size', 50);
assertClose(E * v, expm(full(A)) * v);
assertError('cfmatrix:invalidInput', 'transp', @() v' * E);
end

function testFourierMultiplier()
symbol = -4 * sin(pi * (0:62)' / 63) .^ 2;
v = randn(63, 1);
assertClose(cfexpmv(@(x) ifft(symbol .* fft(x)), v), ifft(exp(symbol) .* fft(v)));
end

function testBuiltinAndVariadicHandles()
v = randn(20, 1);
assertClose(cfexpmv(@uminus, v), exp(-1) * v);
assertClose(cfexpmv(@flipud, v), cosh(1) * v + sinh(1) * flipud(v));
flagged = flagHandle(2 * speye(20));
assertClose(cfexpmv(@(varargin) flagged(varargin{:}), v), exp(2) * v);
end

function testVectorsLongerThanOnePiece()
d = -rand(40000, 1) + 1i;
assertClose(cfexpmv(@(x) d .* x, ones(40000, 1)), exp(d));
end

function testHandleThatCallsCfmatrix()
A = gallery('tridiag', 12) + speye(12);
v = randn(12, 1);
L = cflogm(A, 'Tolerance', 1e-13);
assertClose(cfexpmv(@(x) L * x, v), A * v);
end

function testSingleHandle()
A = -single(full(gallery('tridiag', 40)));
v = randn(40, 1);
y = cfexpmv(@(x) A * x, v);
assert(class(y), 'single');
assertClose(y, expm(double(A)) * v, 1e-4);
assertWarning('cfmatrix:notConverged', @() cfexpmv(@(x) A * x, v, 'Tolerance', 1e-10));
end

function testBadReturnValues()
v = ones(5, 1);
cases = {
  'returned a 1-by-5 double', @(x) x'
  'returned a 6-by-1 double', @(x) [x; 1]
  'returned a 1-by-1 cell', @(x) {x}
  'returned a 0-by-0 double', @(x) []
  'returned a 5-by-1 int32', @(x) int32(x)
  'NaN or Inf in element 1', @(x) x / 0
  'takes no input', @() 1
  'must return true or false', @(flag, x) x
  'but it failed', @(x, scale) scale{1} * x
};
for k = 1:rows(cases)
  assertError('cfmatrix:invalidInput', cases{k, 1}, @() cfexpmv(cases{k, 2}, v));
end
end

function y = goesBad(x, calls, fault)
calls('count') = calls('count') + 1;
y = -gallery('tridiag', numel(x)) * x;
if calls('count') > 4
  y = fault(y);
end
end

function testFaultsInMidRun()
v = randn(100, 1);
run = @(fault) feval(@(calls) cfexpmv(@(x) goesBad(x, calls, fault), v), containers.Map('count', 0));
assertError('user:own', 'my message', @() run(@(y) y + raiseOwnError()));
assertError('cfmatrix:invalidInput', 'NaN', @() run(@(y) NaN * y));
assertError('cfmatrix:invalidInput', '100-by-1', @() run(@(y) y(2:end)));
assertError('cfmatrix:invalidInput', 'complex', @() run(@(y) 1i * y));

% No worker is left waiting for the product that never came.
[~, waitsForHost] = isJobRunning();
assert(~waitsForHost);
assertClose(cfexpmv(@(x) -x, v), exp(-1) * v);
end

function testAWaitingWorkerIsSeen()
% Otherwise the checks that none is left, here and after Ctrl-C, could not fail.
calls = containers.Map('count', 0);
look = @(y) checkWorker(y, calls);
cfexpmv(@(x) goesBad(x, calls, look), randn(100, 1));
assert(calls.isKey('seen'));
end

function y = checkWorker(y, calls)
[running, waitsForHost] = isJobRunning();
if running && waitsForHost
  calls('seen') = true;
end
end

function y = raiseOwnError()
error('user:own', 'my message');
end

function testRealHandleWithComplexVector()
% Only the first takes both parts of a vector at once.
A = -gallery('tridiag', 300, -1.2, 2, -0.8);
v = complex(randn(300, 1), randn(300, 1));
exact = expm(-2i * full(A)) * v;
handles = {@(x) A * x, @(x) real(A * x), @(x) A * conj(x), @(x) (x' * A.').', @(x) A * (x + 0 * atan2(x, 1))};
for k = 1:numel(handles)
  assertClose(cfexpmv(handles{k}, v, -2i), exact);
end
end
