function [s, info] = logDeterminantOf(E, options)
%LOGDETERMINANTOF The logarithm of the determinant of a CFOPERATOR, if it needs no matrix of E; or [].
%   OPTIONS is the result of READOPTIONS.
info = cfinternal.emptyInfo();
s = [];
if isempty(E) || isfield(options, 'Mass')
  return
end
[s, miss] = ofProduct(partsOf(E), length(E));
if isfinite(s)
  info.errorEstimate = miss / max(1, abs(s));
else
  [s, info] = ofReduced(E, options);
end
if abs(imag(s)) > pi
  s = real(s) + 1i * angle(exp(1i * imag(s)));
end
end

function [s, info] = ofReduced(E, options)
[s, info] = deal([]);
reduced = reduceFunction(E, 'log', options);
if isempty(reduced)
  return
end
try
  if ~strcmp(reduced.name, 'log')
    [s, info] = cfinternal.compute('trace', E, {}, {}, cfinternal.javaFunction('log'), options, true);
  elseif ~isfield(reduced.options, 'Mass') && (isreal(reduced.A) || ishermitian(reduced.A))
    % Such an A has a positive determinant, or no root.
    call = @(given) cfinternal.compute('logDeterminant', reduced.A, {}, {}, [], given, true);
    [s, info] = addShift(call, reduced, length(E), @(x) max(1, abs(x)));
    s = s(abs(imag(s)) < abs(reduced.scale));
  end
catch failure
  % A singular E has a determinant, but no logarithm.
  rethrowUnlessNumerical(failure);
end
end

function [s, miss] = ofProduct(product, n)
% The determinant of exp(A) is exp(trace(A)). Any other function makes S NaN.
c = double(product.scale);
s = n * (log(abs(c)) + product.exponent * log(2));
miss = eps * abs(s) + n * product.rounding;
if imag(c) == 0
  s = s + 1i * pi * (real(c) < 0) * mod(n, 2);
else
  s = s + 1i * n * angle(c);
end
for k = 1:numel(product.factors)
  factor = product.factors{k};
  [term, own] = deal(NaN);
  if strcmp(factor.kind, 'power')
    [term, own] = ofProduct(factor.parts{1}, n);
    [term, own] = deal(factor.value * term, factor.value * own);
  elseif strcmp(factor.kind, 'function') && strcmp(factor.name, 'exp') && isempty(factor.operator) && ...
      ~isfield(factor.options, 'Mass') && ~factor.projects
    [term, own] = accurateProduct(ones(1, n), full(double(diag(factor.A))), 0);
    if any(strcmp(factor.turns, 'adjoint'))
      term = conj(term);
    end
    term = term * (1 - 2 * any(strcmp(factor.turns, 'inverse')));
  end
  s = s + term;
  miss = miss + own;
end
end
