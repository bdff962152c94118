function tests = test_every_form()
% Every function, on every kind of matrix, in every call form, against dense references.
tests = localfunctions();
end

function testHermitian()
checkKind(@positiveDefinite, @(A) A);
end

function testComplexHermitian()
checkKind(@(n) positiveDefinite(n) + 0.2i * (shifted(n, 2) - shifted(n, -2)), @(A) A);
end

function testNonnormal()
checkKind(@nonnormal, @(A) A);
end

function testComplex()
checkKind(@complexNonnormal, @(A) A);
end

function testFull()
checkKind(@nonnormal, @full);
end

function testHermitianHandle()
checkKind(@positiveDefinite, @(A) @(x) A * x);
end

function testNonnormalHandle()
checkKind(@nonnormal, @flagHandle);
end

function testComplexHandle()
checkKind(@complexNonnormal, @flagHandle);
end

function S = shifted(n, k)
S = spdiags(ones(n, 1), k, n, n);
end

function A = positiveDefinite(n)
A = 0.5 * gallery('tridiag', n) + spdiags(0.5 + 0.4 * rand(n, 1), 0, n, n);
end

function A = nonnormal(n)
A = positiveDefinite(n) + 0.03 * shifted(n, 1) + 0.02 * sprandn(n, n, 0.05);
end

function A = complexNonnormal(n)
A = nonnormal(n) + 0.3i * spdiags(rand(n, 1) - 0.3, 0, n, n);
end

function checkKind(makeMatrix, present)
% The spectra have real parts in (0, 3), where all functions are defined and none has a zero
% but log. For sign, half of the spectrum is moved to the left.
n = 60;
matrix = makeMatrix(n);
indefinite = matrix - spdiags(4 * ((1:n)' > n / 2), 0, n, n);
functions = {
  'exp', @exp; 'sqrt', @sqrt; 'invsqrt', @(z) 1 ./ sqrt(z); 'log', @log; 'cos', @cos; 'sin', @sin
  'cosh', @cosh; 'sinh', @sinh; 'tanh', @tanh; 'sign', @(z) sign(real(z)); 'phi0', @exp
  'phi1', @(z) scalarPhi(1, z); 'phi2', @(z) scalarPhi(2, z); 'phi3', @(z) scalarPhi(3, z)};
v = randn(n, 1);
V = randn(n, 2) + 1i * randn(n, 2);
checks = cell(0, 2);
for k = 1:rows(functions)
  [name, f] = functions{k, :};
  B = merge(strcmp(name, 'sign'), indefinite, matrix);
  checks = [checks; generalForms(present(B), name, denseFunction(B, f), v, V)];
end
checks = [checks; namedForms(present(matrix), matrix, v, V)];
tally(checks(:, 1), checks(:, 2));
end

function checks = generalForms(A, name, F, v, V)
E = @() cffunm(A, name, 'Size', rows(v));
checks = {
  'one vector', @() assertClose(cffunmv(A, v, name), F * v)
  'complex vectors', @() assertClose(cffunmv(A, V, upper(name)), F * V)
  'E*v', @() assertClose(E() * v, F * v)
  'w*E', @() assertClose((V' * E()).', (V' * F).')
  'E''*v', @() assertClose(E()' * v, F' * v)};
% With a zero of f inside the spectrum, f(A) is nearly singular.
if ~any(strcmp(name, {'log', 'cos'}))
  checks(end + 1, :) = {'E\v', @() assertClose(E() \ v, F \ v)};
end
checks(:, 1) = strcat([name ', '], checks(:, 1));
end

function checks = namedForms(A, matrix, v, V)
of = @(f) denseFunction(matrix, f);
order = {'Size', rows(v)};
phiSum = @(t) of(@(z) exp(t * z)) * v + t * of(@(z) scalarPhi(1, t * z)) * V(:, 1) + ...
  t^2 * of(@(z) scalarPhi(2, t * z)) * V(:, 2);
checks = {
  'handle of a name', @() assertClose(cffunmv(A, v, @cos), of(@cos) * v)
  'cfexpmv', @() assertClose(cfexpmv(A, v), expm(full(matrix)) * v)
  'cfexpmv, times', @() assertClose(cfexpmv(A, v, [-2 1i]), ...
                                    [of(@(z) exp(-2 * z)) * v, of(@(z) exp(1i * z)) * v])
  'cfsqrtmv', @() assertClose(cfsqrtmv(A, V), of(@sqrt) * V)
  'cfinvsqrtmv', @() assertClose(cfinvsqrtmv(A, V), of(@sqrt) \ V)
  'cflogmv', @() assertClose(cflogmv(A, V), of(@log) * V)
  'cfphimv', @() assertClose(cfphimv(A, [v V], [0.7 -1]), [phiSum(0.7), phiSum(-1)])
  'cfexpm', @() assertClose((v' / cfexpm(A, order{:})).', (v' / of(@exp)).')
  'cfsqrtm', @() assertClose(cfsqrtm(A, order{:}).' \ V, of(@sqrt).' \ V)
  'cflogm', @() assertClose(cflogm(A, order{:}) * V, of(@log) * V)};
for alpha = [-1.5 -1 -0.25 0 0.3 1 2 2.5]
  checks(end + 1, :) = {sprintf('cfpowmv, %g', alpha), ...
    @() assertClose(cfpowmv(A, v, alpha), of(@(z) z .^ alpha) * v)};
end
end
