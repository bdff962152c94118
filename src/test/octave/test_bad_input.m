function tests = test_bad_input()
% Each mistake gets cfmatrix:invalidInput, with a message that names the argument.
tests = localfunctions();
end

function testTimeFirstAsInExpokit()
assertError('cfmatrix:invalidInput', 'cfexpmv(A, b, t)', @() cfexpmv(0.1, speye(3), ones(3, 1)));
assertError('cfmatrix:invalidInput', 'cfphimv(A, B, t)', @() cfphimv(0.1, @(x) -x, ones(3, 2)));
end

function refuses(messagePart, call)
assertError('cfmatrix:invalidInput', messagePart, call);
end

function testMissingArguments()
for name = {'cffunmv', 'cfexpmv', 'cfsqrtmv', 'cfinvsqrtmv', 'cflogmv', 'cfpowmv', 'cfphimv', ...
    'cfexpm', 'cfsqrtm', 'cflogm', 'cffunm', 'cfconvergenceplot'}
  refuses([name{1} ' needs'], @() feval(name{1}));
end
refuses('cfconvergenceplot needs', @() cfconvergenceplot(struct('residuals', 1)));
refuses('cfexpm', @() cfoperator(1));
end

function testMatrix()
for A = {ones(2, 3), ones(4, 2, 2), 'a', {1}, struct()}
  refuses('A must be a square', @() cfexpmv(A{1}, [1; 1]));
  refuses('A must be a square', @() cfexpm(A{1}));
end
refuses('A(1,2)', @() cfexpmv([1 Inf; 0 1], [1; 1]));
refuses('A(2,1)', @() cfexpm([1 0; complex(0, NaN) 1]));
A = speye(50000);
A(49999, 40000) = NaN;
refuses('A(49999,40000)', @() cfexpmv(A, ones(50000, 1)));
end

function testVectors()
refuses('b must have 3 rows', @() cfexpmv(eye(3), [1; 1]));
refuses('transpose', @() cfexpmv(eye(3), [1 1 1]));
refuses('v must be a numeric', @() cffunmv(eye(2), {1; 2}, 'exp'));
refuses('b must be a numeric', @() cfsqrtmv(eye(2), ones(2, 2, 2)));
refuses('b(2) is NaN', @() cflogmv(eye(2), [1; NaN]));
refuses('B(1,2) is -Inf', @() cfphimv(eye(2), [1 -Inf; 1 1]));
refuses('b(40000)', @() cfexpmv(speye(40000), [ones(39999, 1); Inf]));
end

function testTimesAndExponents()
refuses('t must be', @() cfexpmv(1, 1, ones(2)));
refuses('t must be', @() cfphimv(1, 1, {1}));
refuses('t(2) is NaN', @() cfexpmv(1, 1, [1 NaN]));
refuses('t is Inf', @() cfexpmv(1, 1, Inf));
for alpha = {1i, [1 2], 'a', NaN, [], 51}
  refuses('alpha', @() cfpowmv(1, 1, alpha{1}));
end
end

function testFunctions()
refuses('gamma', @() cffunmv(1, 1, 'gamma'));
refuses('gamma', @() cffunmv([], [], 'gamma'));
refuses('from 0 to 30', @() cffunmv(1, 1, 'phi31'));
refuses('from 1 to 31', @() cfphimv(1, ones(1, 32)));
refuses('one number', @() cffunmv(1, 1, @(x) [x, x]));
refuses('fn must be', @() cffunmv(1, 1, 3));
refuses('fn must be', @() cffunmv(1, 1, ''));
end

function testDegree()
for n = {0, -1, 2.7, NaN, Inf, [1 2], 2i}
  refuses('n must be', @() cffunmv(1, 1, 'exp', n{1}));
end
refuses('from 1 to 20000', @() cffunmv(speye(5), ones(5, 1), 'exp', 1e12));
end

function testOptions()
withOptions = @(varargin) @() cfsqrtmv(eye(2), [1; 1], varargin{:});
refuses('''Colour'' is not an option', withOptions('Colour', 1));
refuses('''Size'' is not an option', withOptions('Size', 2));
refuses('ambiguous', withOptions('Ma', 1));
refuses('needs a value', withOptions('Tolerance'));
refuses('name of an option', withOptions(1e-6));
for value = {0, -1, NaN, Inf, 'tight', [1 2], 1i}
  refuses('olerance', withOptions('Tolerance', value{1}));
end
for name = {'Restart', 'MaxIterations', 'Threads'}
  for value = {0, 2.5, NaN, 'a'}
    refuses(name{1}, withOptions(name{1}, value{1}));
  end
end
for name = {'Method', 'Approximant', 'Preconditioner'}
  refuses('magic', withOptions(name{1}, 'magic'));
  refuses(name{1}, withOptions(name{1}, 1));
end
refuses('Display', withOptions('Display', 'loud'));
refuses('Spectrum(2)', withOptions('Spectrum', [1 NaN]));
refuses('Spectrum', withOptions('Spectrum', 'wide'));
refuses('Mass must be 2-by-2', withOptions('Mass', eye(3)));
refuses('Mass(2,1)', withOptions('Mass', [1 0; NaN 1]));
refuses('Mass must be', withOptions('Mass', @(x) x));
refuses('magic', @() cfexpmv([], [], 'Method', 'magic'));
end

function testOperators()
E = cfexpm(speye(3));
refuses('v must have 3 rows', @() E * [1; 1]);
refuses('3 columns', @() [1 1] * E);
refuses('v(3)', @() E \ [1; 1; NaN]);
refuses('w(1)', @() [NaN 1 1] * E);
refuses('order 3 and 2', @() E * cfexpm(speye(2)));
refuses('divided by a 2-by-2', @() eye(2) \ E);
refuses('M(1,1)', @() E / NaN(3));
refuses('not a 2-by-2', @() E + eye(2));
refuses('order 3', @() E - cfexpm(speye(2)));
refuses('not a 1-by-1 cell', @() E + {1});
refuses('v(2)', @() (E + 1) * [1; Inf; 1]);
refuses('divided', @() E / 0);
refuses('scalar factor', @() NaN * E);
refuses('from 1 to 9', @() E(10));
refuses('is 1.5', @() E(1, 1.5));
refuses('''Size''', @() cfexpm(@(x) x));
refuses('Size is 4', @() cfexpm(eye(3), 'Size', 4));
end
