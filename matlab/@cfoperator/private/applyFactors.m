function y = applyFactors(product, v)
%APPLYFACTORS The quick ways to multiply checked columns V by a product of functions.
%   One function meets its tolerance or warns. Several need their kept matrices. Y is [] where
%   only APPLYCOMPOUND can be sure of the tolerance or stay within the range.
y = [];
factors = product.factors;
if product.exponent ~= 0 || product.rounding > 1e-14
  return
elseif isscalar(factors)
  try
    y = applyOne(factors{1}, v);
  catch failure
    if abs(product.scale) >= 1 || isempty(strfind([failure.identifier failure.message], 'cfmatrix:overflow'))
      cfinternal.raiseJavaError(failure);
    end
  end
elseif iscolumn(v)
  y = applyKept(factors, full(double(v)));
end
if product.scale ~= 1 && ~isempty(y)
  if abs(product.scale) > 1 && (any(columnNorms(y) < 1e-280) || isfield(factors{1}.options, 'AbsTol'))
    y = [];
  else
    y = double(product.scale) * y;
    checkRange(y);
  end
end
end

function y = applyOne(factor, v)
% As in COMPUTESMALL, a small product takes one call of Java.
if ~(iscolumn(v) && isempty(factor.operator) && ~isfield(factor.options, 'Display') && ...
    factor.n > 1 && factor.n <= cfinternal.pieceLength() && all(isfinite(v)))
  y = multiplyInJava(factor, v);
  return
end
v = full(double(v));
y = [];
if ~isempty(factor.kept)
  y = keptProduct(keptMatrixOf(factor), v);
end
if ~isempty(y)
  return
elseif isfield(factor.options, 'Function')
  % Only a job can ask the host for values.
  y = multiplyInJava(factor, v);
else
  im = [];
  if ~isreal(v)
    im = imag(v);
  end
  y = javaMethod('multiply', 'org.cfmatrix.bridge.SmallCalls', factor.prepared, real(v), im);
  y = cfinternal.fetchSmall(y, factor.n, 1);
end
end

function y = applyKept(factors, y)
% BOUND is on the error so far, in units of the tolerance.
bound = 0;
for k = numel(factors):-1:1
  factor = factors{k};
  if isempty(factor.kept)
    y = [];
    return
  end
  kept = keptMatrixOf(factor);
  if isnan(kept.order)
    bound = NaN;
    continue
  elseif ~isfield(kept, 'norm')
    kept.norm = norm(kept.matrix);
    store = factor.kept;
    store.Slots{factor.slot} = kept;
  end
  bound = kept.norm * bound + kept.weights * abs(y) + 1e-280;
  y = kept.matrix * y;
end
if ~(bound < norm(y) && norm(y) < 1e280)
  y = [];
end
end

function kept = keptMatrixOf(factor)
% Until there is a matrix, this counts a product.
store = factor.kept;
slot = factor.slot;
kept = store.Slots{slot};
if isnan(kept.order)
  store.Products(slot) = store.Products(slot) + 1;
  kept = keepMatrix(kept, factor.n, store.Products(slot), factor.tolerance, ...
    @(x) multiplyInJava(factor, x));
  store.Slots{slot} = kept;
end
end
