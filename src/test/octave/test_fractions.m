function tests = test_fractions()
% cffraction, cfmatrix, cfpencil and cfresidue.
tests = localfunctions();
end

function A = smallMatrix()
A = gallery('tridiag', 7, -1, 3, -0.5);
end

function y = firstBlock(T, v)
x = T \ [v; zeros(rows(T) - rows(v), 1)];
y = x(1:rows(v));
end

function g = regular(b0, c)
g = cffraction([b0; ones(numel(c), 1)], [c(:), zeros(numel(c), 1)]);
end

function testPartialFractionsWithoutADigitWarn()
assertWarning('cfmatrix:notConverged', @() cfresidue('exp', 30));
assertNoWarning(@() cfresidue('exp', 20));
end

function testResultIsTheFractionNotItsInverse()
A = smallMatrix();
I = eye(7);
v = (1:7)';
g = cffraction({[1 2], [1 0 3], [2i 5]}, {[1 0 0], [1 -1]});
G = A + 2 * I + (A^2 + 3 * I + (2i * A + 5 * I) \ (A - I)) \ A^2;
assertClose(cffunmv(A, v, g), G * v);
assertClose(cffunmv(A, v, inv(g)), G \ v);
assertClose(cffunm(A, g) \ v, G \ v);
assertClose(firstBlock(cfmatrix(A, g), v), G * v, 1e-13);
assertClose(firstBlock(cfmatrix(A, inv(g)), v), G \ v, 1e-13);
[T0, T1] = cfpencil(g);
assertClose(firstBlock(kron(T0, I) - kron(T1, A), v), G * v, 1e-13);
end

function testValuesKeepTheShapeAndSurviveZeroDenominators()
g = cffraction({1, 1, [1 0]}, {1, 1});  % 1 + z/(z + 1)
assert(g([0 1; -1 3]), [1 1.5; Inf 1.75]);
assert(g(1i), 1.5 + 0.5i, 1e-15);
assert(size(g(zeros(0, 3))), [0 3]);
assert(feval(cffraction({[2 1]}, {}), int8(3)), 7);
assert(feval(cffraction(), 3), 0);
end

function testTaylorAndRatio()
t = 1 ./ factorial(0:6);
z = [0.3; -2; 1i];
assertClose(feval(cffraction('taylor', t(1:5)), z), ...
  polyval([1 6 12], z) ./ polyval([1 -6 12], z), 1e-14);
assertClose(feval(cffraction('Taylor', t, 1, 2), z), polyval([2 6], z) ./ polyval([1 -4 6], z), 1e-14);
assertClose(feval(cffraction('taylor', t, 3, 0), z), polyval(fliplr(t(1:4)), z), 1e-14);
g = cffraction('ratio', [1 0 2 1], [1 0 1]);
[b, c] = terms(g);
assert(b, [1 0; 1 -1; 0.5 0.5]);
assert(c, [1; 1]);
end

function testTransformationsKeepTheValue()
g = regular(1, [0.5 0.25 0.25 0.25]);
z = [0.3; 2; 1i];
assert(levels(contract(g)), 2);
assertClose(feval(contract(g), z), g(z), 1e-15);
assertClose(feval(equivalent(g, [2 3i -1 7]), z), g(z), 1e-15);
assertClose(feval(inv(g), z), 1 ./ g(z), 1e-15);
assert(feval(approximant(g, 1), z), 1 + z / 2);
assert(feval(lengthen(approximant(g, 2), [1; 1], [0.25 0; 0.25 0]), z), g(z));
end

function testDisplay()
g = cffraction({1, [-0.5 1]}, {[1 0]});
text = evalc('g');
assert(~isempty(regexp(text, 'b0 = 1\s+c1 = z\s+b1 = 1 - 0.5 z', 'once')), text);
end

function testSaveAndLoad()
g = contract(regular(1, [0.5 0.25i 0.25 0.125]));
saved = saveobj(g);
file = [tempname() '.mat'];
cleanUp = onCleanup(@() delete(file));
save('-v7', file, 'saved');
loaded = load(file);
assert(cfmatrix(smallMatrix(), cffraction(loaded.saved)), cfmatrix(smallMatrix(), g));
assert(feval(cffraction.loadobj(saved), 2), g(2));
end

function testTheThreeConstructions()
c = [2 3 5 7];
[T0, T1] = cfpencil(inv(regular(9, c)));
assert(full(T0), diag([9 1 1 1 1]) + diag([1 1 1 1], 1));
assert(full(T1), diag(c, -1));

[T0, T1] = cfpencil(inv(contract(regular(9, c))));
assert(full(T0), [9 -1 0; 0 1 0; 0 0 1]);
assert(full(T1), -[0 0 0; 2 3 3; 0 5 12]);

g = cffraction([-2 3; -5 7; -11 13], [1; 1]);
[T0, T1] = cfpencil(inv(g));
assert(full(T0), [3 -1 0; 1 7 -1; 0 1 13]);
assert(full(T1), diag([2 5 11]));
[T0, T1] = cfpencil(inv(g), 'Symmetric', true);
assert(full(T0), [3 1 0; 1 -7 1; 0 1 13]);
assert(full(T1), diag([2 -5 11]));
end

function testPadeMatricesAreThePapers()
A = smallMatrix();
I = speye(7);
n = 4;
i = 2:2 * n;
c = [1, mod(i, 2) ./ (2 * i) - mod(i + 1, 2) ./ (2 * (i - 1))];
pencil = @(c) deal(eye(n + 1) - sparse(1, 2, 1, n + 1, n + 1), -(diag(c(1:2:end), -1) + ...
  diag([0, c(2), c(3:2:end) + c(4:2:end)]) + diag([0, c(2:2:end - 2)], 1)));
[T0, T1] = pencil(c);
assert(full(cfmatrix(-A, 'exp', n, 'Approximant', 'pade')), full(kron(T0, I) - kron(T1, A)), 1e-15);
[T0, T1] = pencil([0.5, 0.25 * ones(1, 2 * n - 1)]);
assert(full(cfmatrix(A, 'invsqrt', n, 'Approximant', 'pade')), ...
  full(kron(T0 + T1, I) - kron(T1, A)), 1e-15);
end

function testFirstBlockIsTheNamedFunction()
A = smallMatrix();
v = (1:7)';
for name = {'exp', 'sqrt', 'invsqrt', 'log', 'cos', 'phi1'
            @exp, @sqrt, @(z) z.^-0.5, @log, @cos, @(z) expm1(z) ./ z}
  exact = denseFunction(A, name{2}) * v;
  assertClose(firstBlock(cfmatrix(A, name{1}), v), exact);
  assertClose(firstBlock(cfmatrix(A, name{1}, 25, 'Approximant', 'pade'), v), exact);
end
M = gallery('tridiag', 7, 1, 4, 1);
assertClose(firstBlock(cfmatrix(A, @exp, 'Mass', M), M * v), expm(full(M \ A)) * v);
assert(full(cfmatrix(2, cffraction({0, [1 1]}, {1}))), 3);
end

function testResidues()
% 2z + 1 + 3/(z + 1) + 5/(z + 1)^2 + 7/(z - 2)
q = poly([-1 -1 2]);
g = cffraction('ratio', conv([2 1], q) + [0 0 3 * poly([-1 2]) + 7 * poly([-1 -1])] + [0 0 0 5 -10], q);
[r, p, k, condition] = cfresidue(g);
assert([r, p], [3 -1; 5 -1; 7 2], 1e-11);
assert(k, [2 1], 1e-12);
assert(condition(5:9) < 1e3);
assert(condition(2) > 1e10);
[r, p, k, condition] = cfresidue('exp', 20);
assert([numel(p), k], [20 1], 1e-3);
assert(log10(max(abs(r))), log10(3e11), 0.3);
assert(condition(-8:0) > 1e10);
[r, p, k] = cfresidue(cffraction({[1 2 3]}, {}));
assert(isempty(r) && isempty(p));
assert(k, [1 2 3], 1e-14);
end

function testPartialFractionsWarnOfCancellation()
A = -gallery('poisson', 6);
v = ones(36, 1);
[~, info] = assertWarning('cfmatrix:notConverged', ...
  @() cffunmv(A, v, 'exp', 20, 'Approximant', 'pade', 'Method', 'pfe'));
assert(~isempty(strfind(info.message, 'much larger than the result')));
end

function testBadInput()
g = regular(1, [1 2]);
A = smallMatrix();
cases = {
  'Write cffraction(b, c)', @() cffraction(1)
  'Write cffraction(b, c)', @() cffraction('pade', [1 1 1])
  'b is empty', @() cffraction({}, {})
  'one polynomial', @() cffraction([1 1 1], [1 1])
  'one term more', @() cffraction({1, 1}, {1, 1})
  'c{1}(2) is NaN', @() cffraction({1, 1}, {[1 NaN]})
  'b{2} must be a vector', @() cffraction({1, 'x'}, {1})
  'c must be a cell', @() cffraction({1, 1}, @sin)
  'gamma has 0', @() cffraction({1, 1}, {1}, {})
  't(2) is Inf', @() cffraction('taylor', [1 Inf 1])
  'degree l', @() cffraction('taylor', [1 1 1], 1, 0.5)
  'needs 5 Taylor', @() cffraction('taylor', [1 1 1], 2, 2)
  'such as (2, 2)', @() cffraction('taylor', [1 0 -0.5])
  'q is zero', @() cffraction('ratio', 1, [0 0])
  'p must be a vector', @() cffraction('ratio', [], 1)
  'z(2) is NaN', @() g([1 NaN])
  'one numeric array', @() g(1, 2)
  'from 0 to 2', @() approximant(g, 3)
  'd(2) is 0', @() equivalent(g, [1 0])
  'each of the 2 levels', @() equivalent(g, 1)
  'one of each', @() lengthen(g, {1}, {})
  'b2 is zero', @() contract(cffraction([1; 1; 0; 1], [1; 1; 1]))
  'needs a matrix and a function', @() cfmatrix(A)
  'square', @() cfmatrix(ones(2, 3), 'exp', 3)
  'A is empty', @() cfmatrix([], 'exp', 3)
  'A(1,2) is NaN', @() cfmatrix([1 NaN; 0 1], g)
  'n must be', @() cfmatrix(A, 'exp', 2.5)
  'not known', @() cfmatrix(A, 'gamma', 2)
  'Tolerance is', @() cfmatrix(A, 'exp', 'Tolerance', 2)
  'no symmetric form', @() cfmatrix(A, g, 'Symmetric', true)
  'true or false', @() cfmatrix(A, g, 'Symmetric', 'yes')
  'Give the length n', @() cfpencil('exp')
  'function is missing', @() cfpencil()
  'Mass needs', @() cfpencil('exp', 3, 'Mass', 1)
  'Lower n', @() cfresidue('exp', 700)
  'divides by zero', @() cfresidue(cffraction({1, 0}, {1}))
};
for k = 1:rows(cases)
  assertError('cfmatrix:invalidInput', cases{k, :});
end
assertError('cfmatrix:overflow', '', @() cfmatrix(1e3 * A, 'exp', 10));
assertError('cfmatrix:domain', '', @() cfmatrix(-gallery('tridiag', 5), 'log', 10));
end

function testFevalWithAFractionAsArgument()
g = cffraction('ratio', 1, [1 2]);
A = [1 2; 0 3];
[y, info] = feval(@cffunmv, A, [1; 1], g);
assertClose([y, feval('cffunmv', A, [1; 1], g), feval(@cffunm, A, g) * [1; 1]], ...
  (A + 2 * eye(2)) \ ones(2, 3));
assert(info.converged && feval(@levels, g) == levels(g));
feval(@(fraction) assert(isa(fraction, 'cffraction')), g);
assertClose(feval(g, 2), 0.25);
end
