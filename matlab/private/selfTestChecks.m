function checks = selfTestChecks()
%SELFTESTCHECKS The checks of CFSELFTEST, one in each row: a name, a call, and what it must return.
%   Nothing of cfmatrix runs before a call, so that each failure belongs to one check.

% The eigenvectors of the second difference matrix are sine waves.
n = 40;
T = spdiags(ones(n, 1) * [-1 2 -1], -1:1, n, n);
Q = sqrt(2 / (n + 1)) * sin((1:n)' * (1:n) * pi / (n + 1));
lambda = 4 * sin((1:n)' * pi / (2 * n + 2)) .^ 2;
v = cos((1:n)' .^ 2);
exact = @(values) Q * (values .* (Q' * v));
heat = exact(exp(-lambda));
C = -T + 1i * spdiags((1:n)' / n, 1, n, n);
F = expm(full(C));
H = expm(full(-T));
I = speye(n);
large = -speye(50000);
series = 1 ./ factorial(0:24);

products = {
  'exponential',        @() cfexpmv(-T, v),                  heat
  'several times',      @() cfexpmv(T, v, [-2 3i]),          [exact(exp(-2 * lambda)), exact(exp(3i * lambda))]
  'square root',        @() cfsqrtmv(T, v),                  exact(sqrt(lambda))
  'inverse root',       @() cfinvsqrtmv(T, v),               exact(1 ./ sqrt(lambda))
  'logarithm',          @() cflogmv(T, v),                   exact(log(lambda))
  'power',              @() cfpowmv(T, v, 0.3),              exact(lambda .^ 0.3)
  'phi functions',      @() cfphimv(-T, [0 * v, v], 1),      exact(-expm1(-lambda) ./ lambda)
  'GMRES with ILU',     @() cffunmv(-T, v, @exp, 20),        heat
  'complex matrix',     @() cfexpmv(C, v),                   F * v
  '1-by-1 matrix',      @() cfexpmv(2, 3),                   3 * exp(2)
  'single precision',   @() cfexpmv(single(2), 3),           single(3 * exp(2))
  'mass matrix',        @() cfexpmv(-T, v, 'Mass', I - T / 6), exact(exp(-lambda ./ (1 - lambda / 6)))
  'plain matrix',       @() cflogm(full(T)),                 Q * diag(log(lambda)) * Q'
  'trace',              @() cftrace(-T, 'exp'),              sum(exp(-lambda))
  'form',               @() cfform(-T, v, v, 'exp'),         v' * heat
  'large hand-over',    @() cfexpmv(large, ones(50000, 2)),  exp(-1) * ones(50000, 2)
  'error identifiers',  @() errorOf(@() cflogmv(-T, v)),     'cfmatrix:domain'
  };
handles = {
  'handle for A',       @() cfexpmv(@(x) -T * x, v),                    heat
  'handle with a flag', @() v' * cfexpm(@(flag, x) byFlag(C, flag, x), 'Size', n), v' * F
  'handle for f',       @() cffunmv(T, v, @(z) 1 ./ (1 + exp(z))),      exact(1 ./ (1 + exp(lambda)))
  'handle for scalars', @() cffunmv(T, v, @(z) 1 / (1 + z ^ 2)),        exact(1 ./ (1 + lambda .^ 2))
  'handle as for funm', @() cffunmv(T, v, @(z, k) cos(z + k * pi / 2)), exact(cos(lambda))
  'error in a handle',  @() errorOf(@() cfexpmv(@failingProduct, v)),   'user:own'
  };
operators = {
  'operator',           @() v' * cfexpm(C),                         v' * F
  'size',               @() sizesOf(cfexpm(C)),                     sizesOf(F)
  'indexing with end',  @() entriesOf(cfexpm(C)),                   entriesOf(F)
  'concatenation',      @() joined(cfexpm(C)),                      joined(F)
  'sum of operators',   @() (cfexpm(C) + 2 * cfexpm(-T) - I) * v,   (F + 2 * H - I) * v
  'product and power',  @() cfexpm(C)' ^ 2 * cfexpm(-T) * v,        F' ^ 2 * heat
  'division',           @() cfsqrtm(T) \ v,                         exact(1 ./ sqrt(lambda))
  'sparse on the left', @() (T + cfexpm(C)) * v + T * cfexpm(C) * v, (T + F) * v + T * F * v
  'assignment',         @() withCorner(cfexpm(C)),                  withCorner(F)
  'dense functions',    @() norm(abs(cfexpm(C)), 1),                norm(F, 1)
  'zeros like it',      @() size(zeros(2, 1, 'like', cfexpm(large))), [2 1]
  'pcg',                @() solvedByPcg(cfsqrtm(T + I), v),         exact(1 ./ sqrt(lambda + 1))
  'display',            @() shows(cfexpm(large), 'x = 50000-by-50000 operator'), true
  'saved operator',     @() reloaded(cfsqrtm(T) + I) * v,           exact(sqrt(lambda) + 1)
  };
prepared = {
  'prepared matrix',    @() cfexpmv(-2 * cfprepare(C)', v),         expm(full(-2 * C')) * v
  'prepared size',      @() size(cfprepare(C)),                     [n n]
  'prepared product',   @() v' * cfprepare(C) * v,                  v' * C * v
  'prepared operator',  @() cfexpm(cfprepare(C) / 2) ^ 2 * v,       F * v
  'prepared display',   @() shows(cfprepare(C), '40-by-40 prepared matrix'), true
  'saved matrix',       @() cfexpmv(reloaded(cfprepare(C)), v),     F * v
  };
fractions = {
  'fraction',           @() cffunmv(-T, v, cffraction('taylor', series)), heat
  'fraction''s values', @() valuesOf(inv(cffraction({1, [1 2]}, {3})), [0 1i]), 1 ./ (1 + 3 ./ [2, 2 + 1i])
  'fraction''s display', @() shows(cffraction({1, [1 2]}, {3}), 'cffraction'), true
  'saved fraction',     @() valuesOf(reloaded(cffraction('taylor', series)), 1), exp(1)
  'CF-matrix',          @() firstBlock(cfmatrix(-T, 'exp', 24), v), heat
  };
checks = [products; handles; operators; prepared; fractions];
if exist('OCTAVE_VERSION', 'builtin')
  return
end
% Octave has no strings, and cannot assign an object to part of a matrix.
matlabOnly = {
  'string for f',       @() cffunmv(-T, v, string('exp')),          heat
  'string for a matrix''s f', @() cffunm(full(-T), string('exp')),  H
  'strings as options', @() cfexpmv(-T, v, string('Method'), string('krylov')), heat
  'string for a fraction', @() valuesOf(cffraction(string('taylor'), series), 1), exp(1)
  'string for like',    @() size(zeros(2, 1, string('like'), cfexpm(large))), [2 1]
  'assignment of one',  @() asBlock(cfexpm(C)),                     asBlock(F)
  };
checks = [checks; matlabOnly];
end

function id = errorOf(call)
id = 'no error';
try
  call();
catch failure
  id = failure.identifier;
end
end

function x = failingProduct(x)
error('user:own', 'This error is meant.');
end

function y = byFlag(A, flag, x)
switch flag
  case 'real'
    y = isreal(A);
  case 'transp'
    y = A' * x;
  otherwise
    y = A * x;
end
end

function sizes = sizesOf(E)
[height, width] = size(E);
sizes = [size(E), size(E, 2), height, width, numel(E), length(E), ndims(E)];
end

function entries = entriesOf(E)
entries = [E(end, end), E(end), E(2, end - 1:end), E(:, 3).', E(2)];
end

function X = joined(E)
I = eye(size(E));
X = [[E, I]; [I, E]; [E; I].'];
end

function E = withCorner(E)
E(1, end) = 7;
end

function X = asBlock(E)
X = zeros(size(E) + 1);
X(2:end, 2:end) = E;
end

function x = solvedByPcg(E, b)
[x, ~] = pcg(E, b, 1e-10, 100);
end

function yes = shows(x, text) %#ok<INUSL> EVALC uses X.
yes = ~isempty(strfind(evalc('x'), text)); %#ok<STREMP> Octave has no CONTAINS.
end

function values = valuesOf(g, z)
values = g(z);
end

function y = firstBlock(T, v)
x = T \ [v; zeros(size(T, 1) - numel(v), 1)];
y = x(1:numel(v));
end

function x = reloaded(x)
% Octave cannot save objects to a file.
if exist('OCTAVE_VERSION', 'builtin')
  saved = saveobj(x); %#ok<NASGU> EVAL uses it.
  x = eval([class(x) '.loadobj(saved)']);
else
  file = [tempname() '.mat'];
  save(file, 'x');
  removeFile = onCleanup(@() delete(file));
  stored = load(file);
  x = stored.x;
end
end
