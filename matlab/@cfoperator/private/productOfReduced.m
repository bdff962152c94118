function product = productOfReduced(reduced, n)
%PRODUCTOFREDUCED The product of NEWPRODUCT for a result of REDUCEFUNCTION, of order N.
[A, options] = deal(reduced.A, reduced.options);
if strcmp(reduced.name, 'log')
  product = productOfFunction(A, 'log', options);
elseif strcmp(reduced.name, 'exp') && abs(splitColumns(reduced.value)) == 0.5 && ...
    ~isfield(options, 'Spectrum')
  % Only a power of two goes into A without rounding.
  product = productOfFunction(reduced.value * A, 'exp', options);
elseif strcmp(reduced.name, 'exp')
  product = raiseProduct(productOfFunction(A, 'exp', options), reduced.value);
elseif reduced.value ~= 1
  product = raiseProduct(productOfFunction(A, 'sqrt', options), 2 * reduced.value);
else
  product = productOfMatrix(A, n);
  if isfield(options, 'Mass')
    product = multiplyProducts(turnProduct(productOfMatrix(options.Mass, n), 'inverse'), product);
  end
end
product = scaleProduct(product, newProduct(reduced.scale, {}));
if reduced.shift ~= 0
  shift = newProduct(reduced.shift, {});
  shift.rounding = reduced.rounding;
  product = addProducts(product, shift);
end
if reduced.isSingle
  product = scaleProduct(product, newProduct(single(1), {}));
end
end
