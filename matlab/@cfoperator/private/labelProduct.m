function product = labelProduct(product)
%LABELPRODUCT Find the factors of a product that are functions of one matrix, at any depth.
%   Each factor gets the fields base, ratio and pivot. Those with equal positive bases are functions
%   of exact real multiples of one matrix, and so commute. RATIO is that multiple, rounded. PIVOT is
%   one number of the matrix, and so in exact proportion. Only a divisor may be a multiple up to
%   rounding, since A \ (cfexpm(h * A) - I) means the same A twice.
[product, bases] = label(product, {}, {'function', 'matrix', 'outer'});
product = label(product, bases, {'solve'});
end

function [product, bases] = label(product, bases, kinds)
for k = 1:numel(product.factors)
  factor = product.factors{k};
  for j = 1:numel(factor.parts)
    [factor.parts{j}, bases] = label(factor.parts{j}, bases, kinds);
  end
  if any(strcmp(factor.kind, kinds))
    own = argumentOf(factor);
    factor.pivot = pivotOf(own.matrix);
    factor.base = 0;
    factor.ratio = 0;
    while factor.ratio == 0
      factor.base = factor.base + 1;
      if factor.base > numel(bases)
        bases{end + 1} = own; %#ok<AGROW>
        factor.ratio = 1;
      else
        factor.ratio = ratioOf(own, bases{factor.base}, strcmp(factor.kind, 'solve'));
      end
    end
  end
  product.factors{k} = factor;
end
end

function argument = argumentOf(factor)
% The matrix, and whatever else must agree. A transpose goes into the matrix where it can.
argument = struct('matrix', {factor.value}, 'handle', [], 'rest', {{}});
if strcmp(factor.kind, 'outer')
  argument.matrix = [];
  argument.rest = {factor.value};
elseif strcmp(factor.kind, 'function')
  turns = [any(strcmp(factor.turns, 'adjoint')), any(strcmp(factor.turns, 'transpose'))];
  for name = {'Mass', 'Cut', 'NullSpace'}
    if isfield(factor.options, name{1})
      argument.rest(end + (1:2)) = {name{1}, factor.options.(name{1})};
    end
  end
  if isa(factor.fn, 'cffraction')
    argument.rest{end + 1} = saveobj(factor.fn);
  end
  % Two handles, for A or for f, cannot be compared: only the copies of one factor agree.
  hasHandle = ~isempty(factor.operator) || isfield(factor.options, 'Function');
  if hasHandle
    argument.handle = factor.memo;
  else
    argument.matrix = double(factor.A);
  end
  if hasHandle || ~isempty(argument.rest)
    argument.rest{end + 1} = turns;
    return
  elseif xor(turns(1), turns(2))
    argument.matrix = argument.matrix.';
  end
  if turns(1)
    argument.matrix = conj(argument.matrix);
  end
end
end

function ratio = ratioOf(own, base, allowsRounding)
% Zero if there is none.
ratio = 0;
if ~isequal(own.rest, base.rest) || isempty(own.handle) ~= isempty(base.handle) || ...
    (~isempty(own.handle) && ~isSameMemo(own.handle, base.handle)) || ...
    nnz(own.matrix) ~= nnz(base.matrix)
  return
end
[i, j, x] = find(own.matrix);
[k, l, y] = find(base.matrix);
if isempty(x)
  ratio = 1;
elseif isequal(i, k) && isequal(j, l)
  c = x(1) / y(1);
  [a, b] = deal(pivotOf(x), pivotOf(y));
  if ~all(abs(x - c * y) <= 4 * eps * abs(x))
    return
  elseif allowsRounding
    ratio = c;
  elseif isequal(x / sign(a), y / sign(b)) || isequal(exactProduct(x, b), exactProduct(y, a))
    ratio = a / b;
  end
end
end

function pivot = pivotOf(matrix)
[~, ~, x] = find(matrix, 1);
parts = [real(x(:)); imag(x(:)); 1];
pivot = parts(find(parts, 1));
end

function parts = exactProduct(x, c)
% The rounded products and what they lost. Powers of two are left out.
x = splitColumns([real(x(:)); imag(x(:))].').';
c = splitColumns(c);
[product, lost] = twoProduct(x, c);
parts = [product, lost];
[~, exponents] = splitColumns(parts(:, 1).');
parts = timesPowerOfTwo(parts.', -exponents);
end
