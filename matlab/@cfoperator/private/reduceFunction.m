function reduced = reduceFunction(E, name, options)
%REDUCEFUNCTION A power or the logarithm of a CFOPERATOR, as a function of the matrix within it.
%   NAME is that of a Java function, and OPTIONS are those of the call. This applies where E comes
%   to c*exp(t*A) or c*A^t with c > 0, and its logarithm is the principal one. Otherwise the result
%   is []. It stands for SCALE * f(A) + SHIFT * I, with the OPTIONS and the class that ISSINGLE tells.
%   SHIFT has the relative error ROUNDING.
%
%      name       f(z)
%      'exp'      exp(VALUE * z)
%      'power'    z^VALUE
%      'log'      log(z)
reduced = [];
highestPower = 50;
s = exponentOf(name);
isLog = strcmp(name, 'log');
passed = {'Tolerance', 'Threads', 'Display', 'Normalize', 'Entrywise'};
if (isnan(s) && ~isLog) || ~isa(E, 'cfoperator') || isempty(E) || ...
    (~isempty(options) && numel(fieldnames(options)) > nnz(isfield(options, [passed, {'Cut', 'Size', 'NullSpace'}])))
  return
end
[product, cache] = partsOf(E);
if isempty(cache.Form)
  cache.Form = {principalForm(product)};
end
form = cache.Form{1};
if isempty(form)
  return
end

A = form.A;
inner = form.options;
shift = isLog * (log(form.c) + form.exponent * log(2));
if ignoresNullSpace(options)
  % A power has the null space of A, and so has an exponential that ignores it. Any other has none.
  if form.projects || ~form.isExp
    if ~isLog || shift ~= 0
      return
    end
    inner(1).NullSpace = 'ignore';
  end
elseif form.projects
  return
end
% Further out, the scalar or its root might leave the range.
inRange = true;
givesEntries = isLog || (~form.isExp && s * form.t == 1);
if givesEntries && ~form.hasEntries
  return
elseif ~isLog
  names = {'power', 'exp'};
  [name, value, scale] = deal(names{1 + form.isExp}, s * form.t, form.c ^ s * 2 ^ (form.exponent * s));
  inRange = scale > 1e-300 && scale < 1e300;
  if ~givesEntries
    A = form.matrix;
    inner = withoutMass(inner);
  end
elseif form.isExp
  [name, value, scale] = deal('power', 1, form.t);
  if ~isempty(inner)
    % The other options were chosen for exp.
    inner = rmfield(inner, setdiff(fieldnames(inner), {'Mass', 'Tolerance'}));
  end
else
  [value, scale] = deal([], form.t);
end
for field = passed(isfield(options, passed))
  inner(1).(field{1}) = options.(field{1});
end
if inRange && ~(strcmp(name, 'power') && abs(value) > highestPower)
  reduced = struct('A', {A}, 'name', name, 'value', value, 'scale', scale, 'options', {inner}, ...
    'shift', shift, 'rounding', eps + form.rounding / max(abs(shift), eps), ...
    'isSingle', strcmp(precisionOf(E), 'single'));
end
end

function s = exponentOf(name)
% NaN if the function is no power.
s = str2double(regexprep(name, {'^sqrt$', '^invsqrt$', '^z\^'}, {'0.5', '-0.5', ''}));
end

function form = principalForm(product)
form = [];
traits = productTraits(product);
if traits.isCompound || traits.nodes > 1 || ~isempty(product.factors{1}.turns)
  product = expandProduct(labelProduct(product), 0);
end
if isempty(product) || ~isscalar(product.factors) || ...
    ~(imag(product.scale) == 0 && real(product.scale) > 0)
  return
end
factor = product.factors{1};
if ~strcmp(factor.kind, 'function') || isfield(factor, 'nearby') || ...
    (isfield(factor.options, 'Mass') && (factor.projects || ~isempty(factor.operator)))
  return
end
matrix = factor.matrix;
if any(strcmp(factor.turns, 'adjoint'))
  matrix = matrix';
end
if any(strcmp(factor.turns, 'transpose'))
  matrix = matrix.';
end
% A handle has no entries, and those of a turned M\A are not at hand. No turn changes what is tested.
hasEntries = isempty(factor.operator) && (isempty(factor.turns) || ~isfield(factor.options, 'Mass'));
A = [];
if hasEntries
  A = double(unprepared(matrix, []));
elseif isempty(factor.operator)
  A = double(factor.A);
end
isExp = strcmp(factor.name, 'exp');
if isExp && isempty(A)
  t = factor.time;
  isPrincipal = skewPartIsBelow(factor.matrix, pi / abs(t));
elseif isExp
  t = factor.time;
  isPrincipal = hasSpectrumInStrip(A, factor.options, pi / abs(t));
else
  % A power below one keeps the eigenvalues off the cut, and any power keeps positive ones so.
  % Only a whole power admits negative ones.
  t = exponentOf(factor.name);
  isPrincipal = ~isfield(factor.options, 'Cut') && ~isa(factor.A, 'single') && ...
    (abs(t) < 1 || (~isnan(t) && ~isfield(factor.options, 'Mass') && ~isempty(A) && ishermitian(A) && ...
    (t ~= round(t) || all(2 * real(diag(A)) >= sum(abs(A), 2)) || isDefinite(A))));
end
if isPrincipal
  % The inverse of a projection stays a turn.
  t = t * (1 - 2 * any(strcmp(factor.turns, 'inverse')));
  form = struct('A', A, 'hasEntries', hasEntries, 'matrix', {matrix}, 'isExp', isExp, 't', t, ...
    'c', double(real(product.scale)), 'exponent', product.exponent, 'rounding', product.rounding, ...
    'options', {factor.options}, 'projects', factor.projects);
end
end

function yes = skewPartIsBelow(P, height)
% Between unit vectors of noise, a matrix shows about its Frobenius norm over its order. All three
% pairs show a thousand times less in one case of a billion.
n = length(P);
X = unitColumns(reshape(cfinternal.fixedNoise(3 * n), n, 3));
G = X' * (P * X);
yes = n * norm(G - G', 1) < height / 1000;
end

function yes = hasSpectrumInStrip(A, options, height)
% Whether the imaginary parts of the eigenvalues are below HEIGHT, with room for their errors.
height = 0.999 * height;
pencil = {A};
if isfield(options, 'Mass')
  M = double(options.Mass);
  pencil{2} = M;
  yes = ishermitian(A) && ishermitian(M) && isDefinite(M);
elseif istriu(A) || istril(A)
  yes = all(abs(imag(diag(A))) < height);
else
  % Bendixson's bound, also after a diagonal scaling. That of a tridiagonal matrix is known.
  yes = norm(A - A', 1) / 2 < height;
  if ~yes && isbanded(A, 1, 1)
    yes = max(abs(imag(diag(A)))) + 2 * max(abs(imag(sqrt(diag(A, 1) .* diag(A, -1))))) < height;
  elseif ~yes
    B = evenedOut(A);
    yes = all(isfinite(nonzeros(B))) && norm(B - B', 1) / 2 < height;
  end
end
if ~yes && size(A, 1) <= orderLimit('small')
  pencil = cellfun(@full, pencil, 'UniformOutput', false);
  yes = all(abs(imag(eig(pencil{:}))) < height);
end
end

function B = evenedOut(A)
% The diagonal similarity that brings the sizes of opposite entries closest, by least squares on
% their logarithms. It makes a reversible Markov chain, or a uniform drift, symmetric.
n = size(A, 1);
[i, j, x] = find(A);
links = spones(sparse(A)) .* spones(sparse(A).');
logs = sparse(i, j, log(abs(x)), n, n) .* links;
laplacian = spdiags(full(sum(links, 2)), 0, n, n) - links;
% One scale in each connected part is 1.
[order, ~, starts] = dmperm(links + speye(n));
order(starts(1:end - 1)) = [];
imbalance = full(sum(logs - logs.', 2)) / 2;
scales = zeros(n, 1);
scales(order) = laplacian(order, order) \ imbalance(order);
B = sparse(i, j, x .* exp(scales(j) - scales(i)), n, n);
end

function yes = isDefinite(M)
[~, failed, ~] = chol(sparse(M));
yes = ~failed;
end
