function tests = test_null_space()
% 'NullSpace', 'ignore', against eigenvectors and closed forms.
tests = localfunctions();
end

function L = laplacian(W)
L = diag(sparse(sum(W, 2))) - W;
end

function L = chain(n)
L = laplacian(spdiags(ones(n, 2), [-1 1], n, n));
end

function L = network()
% Three components, of which one is a single node.
W = sprand(150, 150, 0.03) + spdiags(ones(150, 1), 1, 150, 150);
L = blkdiag(laplacian(W + W'), 0, chain(40));
end

function [F, nonzero] = byEigenvectors(A, f)
[V, z] = eig(full(A), 'vector');
kept = abs(z) > 1e-11 * max(abs(z));
nonzero = z(kept);
values = zeros(size(z));
values(kept) = f(nonzero);
F = V * diag(values) / V;
end

function checkAll(A, fn, f, varargin)
B = A;
if ~isempty(varargin)
  B = varargin{2} \ A;
end
F = byEigenvectors(B, f);
v = randn(rows(A), 2);
options = [{'NullSpace', 'ignore'}, varargin];
assertClose(cffunmv(A, v, fn, options{:}), F * v);
assertClose(cftrace(A, fn, options{:}), trace(F));
entries = cfentries(A, fn, A, options{:});
assertClose(full(entries(:)), full(F(:) .* (A(:) ~= 0)));
end

function testLaplacianOfSeveralComponents()
L = network();
checkAll(L, 'inv', @(z) 1 ./ z);
checkAll(L, 'invsqrt', @(z) 1 ./ sqrt(z));
checkAll(L, 'log', @log);
checkAll(-L, 'exp', @exp);
v = randn(191, 1);
assertClose(cfpowmv(L, v, -2.5, 'NullSpace', 'ignore'), byEigenvectors(L, @(z) z .^ -2.5) * v);
assertClose(cfform(L, v, v, 'inv', 'Null', 'ignore'), v' * pinv(full(L)) * v);
assertClose(cffunmv(L, v, @(z) log(z) ./ z, 'NullSpace', 'ignore'), byEigenvectors(L, @(z) log(z) ./ z) * v);
assertClose(cflogmv(@(x) L * x, v, 'NullSpace', 'ignore'), byEigenvectors(L, @log) * v);
assert(~any(cflogmv(L, ones(191, 1), 'NullSpace', 'ignore')));
end

function testOtherNullSpaces()
B = randn(12, 7) + 1i * randn(12, 7);
H = B * diag([-3 -1 1:5]) * B';
checkAll(B * B', 'invsqrt', @(z) 1 ./ sqrt(z));
checkAll((H + H') / 2, 'inv', @(z) 1 ./ z);
checkAll((H + H') / 2, 'sign', @sign);
skew = [0 1 2; -1 0 3; -2 -3 0];
assertClose(cffunm(skew, 'inv', 'NullSpace', 'ignore'), pinv(skew));
assertClose(full(cfentries(skew, 'inv', 'NullSpace', 'ignore')), pinv(skew));
rates = sprand(30, 30, 0.2) + circshift(speye(30), 1);
checkAll(laplacian(rates), 'inv', @(z) 1 ./ z);
checkAll(laplacian(rates), 'log', @log);
checkAll([2 1; 0 3], 'log', @log);
end

function testLargeMatricesWithoutFactors()
n = 6000;
W = sparse(repmat((1:n)', 3, 1), randi(n, 3 * n, 1), 1, n, n) + circshift(speye(n), 1);
L = laplacian(W + W');
x = randn(n, 1);
x = x - mean(x);
assertClose(cffunmv(@(y) L * y, L * x + 1, 'inv', 'NullSpace', 'ignore'), x);
d = full(diag(L));
S = diag(sparse(1 ./ sqrt(d)));
N = (S * L * S + (S * L * S)') / 2;
x = x - sqrt(d) * (sqrt(d)' * x) / sum(d);
assertClose(cfpowmv(N, cfsqrtmv(N, x, 'Tolerance', 1e-12) + sqrt(d), -0.5, 'NullSpace', 'ignore'), x);
end

function testNeumannProblem()
M = spdiags(ones(120, 1) * [1 4 1], -1:1, 120, 120) / 6 + spdiags(rand(120, 1), 0, 120, 120);
checkAll(chain(120), 'invsqrt', @(z) 1 ./ sqrt(z), 'Mass', M);
checkAll(chain(120), 'inv', @(z) 1 ./ z, 'Mass', M);
[F, z] = byEigenvectors(M \ chain(120), @log);
assertClose(cflogdet(chain(120), 'Mass', M, 'NullSpace', 'ignore'), sum(log(z)));
E = cflogm(cfprepare(chain(120), 'Mass', M), 'NullSpace', 'ignore');
assertClose(E' * eye(120, 1), F(1, :)');
end

function testPseudoDeterminant()
for scale = [1e-200 1 1e200]
  assertClose(cflogdet(scale * chain(500), 'NullSpace', 'ignore'), log(500) + 499 * log(scale));
end
assertClose(cflogdet(-chain(4), 'NullSpace', 'ignore'), log(4) + 1i * pi);
B = randn(9, 4) * (randn(4, 9) + 1i * randn(4, 9));
[~, z] = byEigenvectors(B, @log);
assertClose(cflogdet(B, 'NullSpace', 'ignore'), log(prod(z)));
assert(cflogdet(zeros(3), 'NullSpace', 'ignore') == 0);
end

function testSmallAndExtreme()
assert(cffunmv(0, 1, 'inv', 'NullSpace', 'ignore') == 0);
assertClose(cffunm([1 1; 1 1], 'inv', 'NullSpace', 'ignore'), ones(2) / 4);
assertClose(cfexpm([-1 1; 1 -1], 'NullSpace', 'ignore'), exp(-2) * [1 -1; -1 1] / 2);
v = randn(300, 1);
y = byEigenvectors(chain(300), @(z) 1 ./ sqrt(z)) * v;
for scale = [1e-200 1e200]
  assertClose(cfinvsqrtmv(scale * chain(300), v, 'NullSpace', 'ignore'), y / sqrt(scale));
end
L = network();
assertClose(cffunmv(single(full(L)), eye(191, 1), 'inv', 'NullSpace', 'ignore'), pinv(full(L))(:, 1), 1e-4);
end

function testOperatorsKeepTheProjector()
L = chain(6);
P = eye(6) - 1 / 6;
S = cffunm(L, 'invsqrt', 'NullSpace', 'ignore');
assertClose(full(S * L * S + eye(6)), P + eye(6));
E = cfexpm(-L / 10, 'NullSpace', 'ignore');
assertClose(full(E - eye(6)), expm(full(-L / 10)) * P - eye(6));
end

function testInverseOperatorIsTheGroupInverse()
L = chain(9);
G = cffunm(L, 'inv', 'NullSpace', 'ignore');
assertClose(G \ (1:9)', L * (1:9)');
assertClose(full(inv(G) * G), eye(9) - 1 / 9);
end

function testPseudoDeterminantOfOperators()
L = chain(100);
ignore = {'NullSpace', 'ignore'};
assertClose(cflogdet(cfsqrtm(L), ignore{:}), log(100) / 2);
assertClose(cflogdet(inv(cfsqrtm(L, ignore{:})), ignore{:}), -log(100) / 2);
assertClose(cflogdet(cffunm(L, 'inv', ignore{:}), ignore{:}), -log(100));
assertClose(cflogdet(cfexpm(-L, ignore{:}), ignore{:}), -trace(L));
assertClose(cflogdet(2 * cfexpm(-L), ignore{:}), 100 * log(2) - trace(L));
v = randn(100, 1);
assertClose(cflogmv(cfsqrtm(L), v, ignore{:}), byEigenvectors(L, @log) * v / 2);
assertClose(cflogmv(cfexpm(-L, ignore{:}), v, ignore{:}), -L * v);
end

function testBirthAndDeath()
n = 1000;
Q = spdiags(ones(n, 1) * [1 0 2], -1:1, n, n);
L = diag(sum(Q, 2)) - Q;
% Each diagonal entry is the stationary probability times the mean time to get there from that
% distribution. A step up from k takes below(k) / (2 p(k)), and one down to k above(k) / (2 p(k)).
p = 2 .^ ((1:n)' - n - 1);
below = cumsum(p);
above = [flipud(cumsum(flipud(p(2:n)))); 0];
up = cumsum([0; below(1:n - 1) .^ 2 ./ (2 * p(1:n - 1))]);
down = flipud(cumsum(flipud(above .^ 2 ./ (2 * p))));
assertClose(cfdiag(L, 'inv', 'NullSpace', 'ignore'), p .* (up + down));
end

function testErrors()
assertError('cfmatrix:domain', 'NullSpace', @() cflogmv(chain(9), eye(9, 1)));
assertError('cfmatrix:domain', 'NullSpace', @() cflogdet(chain(9)));
assertError('cfmatrix:domain', 'Jordan', @() cffunmv([0 1; 0 0], [1; 1], 'inv', 'NullSpace', 'ignore'));
assertError('cfmatrix:domain', 'Cut', @() cflogmv(-chain(9), eye(9, 1), 'NullSpace', 'ignore'));
assertError('cfmatrix:invalidInput', 'keep, ignore', @() cflogmv(1, 1, 'NullSpace', 'drop'));
assertError('cfmatrix:invalidInput', 'no derivative', @() cffrechetmv(1, 1, 1, 'log', 'NullSpace', 'ignore'));
end
