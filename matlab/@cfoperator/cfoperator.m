classdef cfoperator < cfinternal.MatrixQueries
%CFOPERATOR A matrix function that acts as its matrix, and forms it only where it must.
%   CFEXPM, CFSQRTM, CFLOGM and CFFUNM return one, unless A is full and of order up to 128.
%   For operators E and F, a square matrix M, a scalar C, an integer K, columns V and rows W,
%   these work at any size:
%
%      E*V, E\V, W*E, W/E            numbers, each column or row to the tolerance
%      E(I, J), sum(E), sum(E, 2)    numbers, at the cost of one product for each column
%      E', E.', inv(E), E^K          operators
%      real(E), imag(E), conj(E)     operators
%      C*E, E/C, E*F, E\F, E/F       operators; a formula meets the tolerance as a whole, or warns
%      E + F, E - M, E + C           operators
%      M\E, E/M                      operators
%      trace(E), diag(E)             numbers, as by CFTRACE and CFDIAG if E is one function
%      E^S, det(E)                   for E = cfexpm(A): exp(S*A) where that is the principal power,
%                                    and exp(trace(A)); for other operators they take the matrix
%      size, numel, isreal, ...      as for the matrix
%
%   All else, such as norm(E), abs(E), E.*F, [E F] and E(I, J) = 0, works on full(E), which is
%   computed once and kept. So does disp(E), up to order 512. A matrix that would take more than
%   half of the machine's memory gives cfmatrix:outOfMemory at once. PCG and GMRES need only
%   products, and EIGS takes @(x) E*x. Above order 4096, C.*E and E./C stay operators.
%
%   M*E*V is evaluated from the left and costs one product for each row of M, unless M is sparse
%   and of an order above 4096. So write M*(E*V).
%
%   Octave cannot assign an operator to part of a matrix: write X(I, J) = full(E). In a block
%   matrix it needs brackets around each row: [[E, M]; [M, F]]. Write full(E) also in a FOR or
%   IF, which Octave takes for false, and for a compiled function that cfmatrix does not know.
%
%   [Y, INFO] = MTIMES(E, V) also returns the record that CFFUNMV describes: INFO(1) is
%   that of the whole. A product of functions has one more for each further factor.
%
%   An operator of a stored matrix learns from its products, as a CFPREPARE does, and factorises
%   once a loop repays that. Up to order N = 512 it forms its matrix after 3 + N/8 products with
%   single vectors, and uses that unless INFO is asked for, or an option is set other than
%   Tolerance, Mass, Cut, Threads and Size. Every product meets the tolerance, but its last digits
%   may depend on earlier ones. Where results must repeat bit for bit, use CFFUNMV and its relatives.
%
%   A formula meets the loosest Tolerance and the largest AbsTol of its operators. It ends where an
%   operation returns numbers, which the next takes for exact: so write (F*E)*V, not F*(E*V), where F
%   may undo a strong decay by E. Only its result must lie within the range of doubles.
%
%    - Inverses and equal terms cancel exactly, as in E\E or S*S - A for S = cfsqrtm(A), so such a
%      formula is no test of accuracy. Exponentials of multiples of one matrix merge.
%    - E - I keeps its digits for a small A, and A \ (cfexpm(A) - I) needs no solve, even if A is singular.
%    - Other cancellation is repaired up to a loss of about five digits, or three for large matrices.
%      A difference at the level of rounding warns: to compare E with expm(A), use full(E).
%    - The inverse of a sum is formed up to order 512, and above that takes GMRES.
%
%   An operator with 'NullSpace', 'ignore' or with a singular Mass projects, so it has no inverse.
%   inv(E) and E\V take its group inverse, and E\E is the projector: the first takes 1/f outside the
%   null space, and the second runs backwards in time on the constraints. The inverse of a product
%   is that of each factor. For NullSpace in a logarithm, a power of A has the null space of A.
%
%   An operator may be A, V or Mass in any cfmatrix function, and the tolerance holds for the whole.
%   A real power, root or logarithm of a root or of c*exp(A), c > 0, forms no matrix. For exp, the
%   eigenvalues of A must have imaginary parts within (-pi, pi). Above order 512 that is known only
%   if A is triangular, tridiagonal, or nearly Hermitian after a diagonal scaling; a matrix-free A
%   must be nearly Hermitian, without Mass, and gets only the powers. All else forms the matrix.
%
%   The Java memory is freed with the last copy of the operator. In MATLAB, operators
%   can be saved and sent to PARFOR process workers, where they prepare themselves again.
%   Octave cannot save objects.
%
%   Example:
%      A = -gallery('tridiag', 1000);
%      E = cfexpm(0.1 * A);
%      y = E^10 * ones(1000, 1);
%      B = A \ (E - speye(1000)) * eye(1000, 2);
%
%   See also CFEXPM, CFSQRTM, CFLOGM, CFFUNM.

  properties (Access = private)
    % The formula, a struct of NEWPRODUCT.
    Product = []
    % A cfinternal.OperatorCache.
    Cache = []
  end

  methods (Hidden)
    function E = cfoperator(A, fn, options)
      E.Cache = cfinternal.OperatorCache();
      E.Product = newProduct(1, {});
      if nargin == 0
        return
      elseif nargin < 3
        cfinternal.invalidInput('Make an operator with cfexpm, cfsqrtm, cflogm or cffunm.');
      end
      [E.Product, E.Order] = productOfFunction(A, fn, options);
    end

    function saved = saveobj(E)
      saved = saveProduct(E.Product);
      saved.order = E.Order;
      saved.version = 3;
    end
  end

  methods (Hidden, Static)
    function [y, info] = computeOf(varargin)
      % The way in for calls that have an operator as an argument.
      [y, info] = computeOfOperator(varargin{:});
    end

    function E = loadobj(saved)
      % Version 1 has no field version, and only products of functions. Version 2 has no exponents.
      if isfield(saved, 'version') && saved.version > 3
        cfinternal.invalidInput( ...
          'The operator was saved by a later release of cfmatrix. Install that to load it.');
      end
      E = cfoperator();
      E.Order = saved.order;
      E = standingFor(E, loadProduct(saved));
    end
  end

  methods
    function [y, info] = mtimes(left, right)
      % In a loop over a small operator, each statement is a measurable part of the product.
      if isa(right, 'double') && nargout < 2
        y = keptProduct(left.Cache.Kept, right);
        if ~isempty(y)
          return
        end
      end
      [y, info] = multiplied(left, right, nargout > 1);
    end

    function varargout = mldivide(left, right)
      if isa(left, 'cfoperator')
        [varargout{1:max(1, nargout)}] = mtimes(inv(left), right);
      else
        varargout = {dividedByNumbers(right, left, true), []};
      end
    end

    function varargout = mrdivide(left, right)
      if isa(right, 'cfoperator')
        [varargout{1:max(1, nargout)}] = mtimes(left, inv(right));
      else
        varargout = {dividedByNumbers(left, right, false), []};
      end
    end

    function y = plus(left, right)
      y = added(left, right, 1);
    end

    function y = minus(left, right)
      y = added(left, right, -1);
    end

    function E = uplus(E)
    end

    function E = uminus(E)
      E = scaled(E, -1);
    end

    function y = mpower(E, k)
      k = cfinternal.numbersOf(k);
      if ~(isa(E, 'cfoperator') && E.Order > 1 && (isnumeric(k) || islogical(k)) && isscalar(k) && ...
          all(isfinite(k)))
        y = cfinternal.numbersOf(E) ^ k;
      elseif isreal(k) && k == fix(k)
        y = combined(E, raiseProduct(E.Product, full(double(k))));
      elseif isreal(k)
        y = principal(E, sprintf('z^%.17g', full(k)), @(F) F ^ k);
        y = y * ones(1, class(k));
      else
        y = ofMatrix(E, @(F) F ^ k, @columnNorms, struct('Cut', 'above'));
      end
    end

    function d = det(E)
      s = logDeterminantOf(E, []);
      if isempty(s)
        d = ofMatrix(E, @det, @(x) abs(x) * max(1, abs(log(abs(x) + realmin))), []);
        return
      end
      d = cast(exp(s), precisionOf(E));
      if isKnownReal(E)
        d = real(d);
      end
    end

    function E = inv(E)
      E = turned(E, 'inverse');
    end

    function E = ctranspose(E)
      E = turned(E, 'adjoint');
    end

    function E = transpose(E)
      E = turned(E, 'transpose');
    end

    function E = conj(E)
      if ~isKnownReal(E)
        E = transpose(ctranspose(E));
      end
    end

    function E = real(E)
      if E.Order <= 1
        E = real(full(E));
      elseif ~isKnownReal(E)
        half = scaled(E, 0.5);
        other = conj(half);
        E = combined(E, newProduct(1, {newFactor('real', {half.Product, other.Product})}));
      end
    end

    function E = imag(E)
      if isKnownReal(E) && E.Order > 1
        E = scaled(mpower(E, 0), 0);
      else
        E = real(scaled(E, -1i));
      end
    end

    function y = sum(E, varargin)
      n = E.Order;
      if nargin == 1 || (nargin == 2 && isequal(varargin{1}, 1))
        if hasTranspose(E) || n > orderLimit('large')
          y = mtimes(ones(1, n), E);
          return
        end
      elseif nargin == 2 && isequal(varargin{1}, 2)
        y = mtimes(E, ones(n, 1));
        return
      elseif nargin == 2 && (isequal(varargin{1}, 'all') || isequal(varargin{1}, [1 2]))
        y = sum(mtimes(E, ones(n, 1)));
        return
      end
      y = sum(full(E), varargin{:});
    end

    function y = trace(E)
      y = diagonalOfProduct(E.Product, E.Cache, 'trace', E.Order);
    end

    function y = diag(E, varargin)
      varargin = cellfun(@cfinternal.numbersOf, varargin, 'UniformOutput', false);
      if ~isa(E, 'cfoperator') || ~(nargin == 1 || isequal(varargin, {0}))
        y = diag(cfinternal.numbersOf(E), varargin{:});
      else
        y = diagonalOfProduct(E.Product, E.Cache, 'diagonal', E.Order);
      end
    end

    function F = full(E)
      cache = E.Cache;
      if isempty(cache.Full)
        cache.Full = entries(E, 1:E.Order, 1:E.Order);
      end
      F = cache.Full;
    end

    function yes = isreal(E)
      if isKnownReal(E)
        yes = true;
      elseif E.Order <= orderLimit('small')
        yes = isreal(full(E));
      else
        yes = isreal(mtimes(E, cfinternal.fixedNoise(E.Order)));
      end
    end

    function disp(E)
      if E.Order <= orderLimit('small')
        disp(full(E));
      else
        fprintf('  %s\n', formula(E));
      end
    end
  end

  methods (Hidden)
    function display(E) %#ok<DISPLAY>
      name = inputname(1);
      if ~isvarname(name)
        name = 'ans';
      end
      fprintf('%s = %s\n', name, formula(E));
      if E.Order <= orderLimit('small')
        fprintf('\n');
        disp(full(E));
        fprintf('\n');
      end
    end

    function varargout = subsref(E, index)
      if ~strcmp(index(1).type, '()')
        [varargout{1:nargout}] = builtin('subsref', E, index);
        return
      elseif isempty(index(1).subs)
        x = E;
      elseif ~isempty(E.Cache.Full) || E.Order <= 1
        x = subsref(full(E), index(1));
      else
        x = indexOperator(index(1).subs, E.Order, @(i, j) entries(E, i, j));
        % After many entries the operator keeps its matrix, which may be good enough for all.
        cache = E.Cache;
        if isfield(cache.Kept, 'matrix') && all(cache.Kept.weights < columnNorms(cache.Kept.matrix))
          cache.Full = cache.Kept.matrix;
        end
      end
      if ~isscalar(index)
        x = subsref(x, index(2:end));
      end
      varargout = {x};
    end

    function X = subsasgn(X, index, value)
      X = subsasgn(cfinternal.numbersOf(X), index, cfinternal.numbersOf(value));
    end

    function y = times(left, right)
      y = byEntries(@times, @mtimes, left, right, isscalar(left) || isscalar(right));
    end

    function y = rdivide(left, right)
      y = byEntries(@rdivide, @mrdivide, left, right, isscalar(right));
    end

    function y = ldivide(left, right)
      y = rdivide(right, left);
    end

    function yes = isequal(varargin)
      yes = true;
      for k = 2:nargin
        a = varargin{k - 1};
        b = varargin{k};
        if ~(isa(a, 'cfoperator') && isa(b, 'cfoperator') && a.Order == b.Order && ...
            isSameProduct(a.Product, b.Product))
          yes = yes && isequal(size(a), size(b)) && ...
            isequal(cfinternal.numbersOf(a), cfinternal.numbersOf(b));
        end
      end
    end

    function yes = isequaln(varargin)
      % An operator holds no NaN.
      yes = isequal(varargin{:});
    end

    function varargout = sqrtm(E)
      if nargout > 1
        [varargout{1:nargout}] = sqrtm(full(E));
      else
        varargout = {full(principal(E, 'sqrt', @sqrtm))};
      end
    end

    function varargout = logm(E)
      if nargout > 1
        [varargout{1:nargout}] = logm(full(E));
      else
        varargout = {full(principal(E, 'log', @logm))};
      end
    end

    function y = expm(E)
      y = ofMatrix(E, @expm, @columnNorms, []);
    end

    function [product, cache] = partsOf(E)
      product = E.Product;
      cache = E.Cache;
    end

    function name = underlyingType(E)
      name = precisionOf(E);
    end

    function name = precisionOf(E)
      traits = productTraits(E.Product);
      names = {'double', 'single'};
      name = names{1 + traits.isSingle};
    end
  end

  methods (Access = private)
    function E = standingFor(E, product)
      E.Product = product;
      E.Cache = cfinternal.OperatorCache();
    end

    function y = combined(E, product)
      % A loop such as X = (X + inv(X)) / 2 doubles the formula in each step. Numbers end that.
      mostNodes = 64;
      y = standingFor(E, product);
      traits = productTraits(product);
      if traits.isCompound && traits.nodes > mostNodes && E.Order <= orderLimit('small')
        y = full(y);
      end
    end

    function y = principal(E, name, dense)
      % The power or logarithm NAME as an operator, or else as numbers from the host's function DENSE.
      reduced = reduceFunction(E, name, []);
      if isempty(reduced)
        y = ofMatrix(E, dense, @columnNorms, struct('Cut', 'above'));
      else
        y = standingFor(E, productOfReduced(reduced, E.Order));
      end
    end

    function E = scaled(E, c, varargin)
      cfinternal.checkFinite(c, 'The scalar factor');
      if ~isa(c, 'single')
        c = full(double(c));
      end
      E = standingFor(E, scaleProduct(E.Product, newProduct(c, {}), varargin{:}));
    end

    function y = turned(E, turn)
      cache = E.Cache;
      if ~isfield(cache.Turned, turn)
        cache.Turned.(turn) = standingFor(E, turnProduct(E.Product, turn));
      end
      y = cache.Turned.(turn);
    end

    function y = added(left, right, direction)
      operands = {left, right};
      isOperator = [isa(left, 'cfoperator'), isa(right, 'cfoperator')];
      n = max(length(left) * isOperator(1), length(right) * isOperator(2));
      terms = {[], []};
      for k = 1:2
        x = operands{k};
        if n > 1 && (~(isnumeric(x) || islogical(x) || ischar(x)) || ...
            (size(x, 1) ~= 1 && size(x, 1) ~= n) || (size(x, 2) ~= 1 && size(x, 2) ~= n))
          cfinternal.invalidInput(['What is added to an operator of order %d must be a numeric matrix of ' ...
            'that order, a row or column of that length, or a scalar, not %s.'], n, cfinternal.describe(x));
        elseif isOperator(k) && x.Order > 1
          E = x;
          terms{k} = x.Product;
        elseif n > 1
          terms{k} = productOfMatrix(cfinternal.numbersOf(x), n);
        end
      end
      if ~isempty(terms{1}) && ~isempty(terms{2})
        terms{2}.scale = direction * terms{2}.scale;
        y = combined(E, addProducts(terms{:}));
      elseif direction > 0
        y = cfinternal.numbersOf(left) + cfinternal.numbersOf(right);
      else
        y = cfinternal.numbersOf(left) - cfinternal.numbersOf(right);
      end
    end

    function [y, info] = multiplied(left, right, wantsInfo)
      info = [];
      % The method ISA would take several times as long.
      fromLeft = builtin('isa', right, 'cfoperator');
      if fromLeft && builtin('isa', left, 'cfoperator')
        if left.Order == right.Order
          y = combined(left, multiplyProducts(left.Product, right.Product));
        elseif left.Order == 1
          y = scaled(right, full(left));
        elseif right.Order == 1
          y = scaled(left, full(right));
        else
          cfinternal.invalidInput('Operators of order %d and %d cannot be multiplied.', left.Order, ...
            right.Order);
        end
        return
      elseif fromLeft
        E = right;
        x = left;
      else
        E = left;
        x = right;
      end
      n = E.Order;
      isNumbers = isnumeric(x) || islogical(x);
      if isNumbers && n == 1 && size(x, 1 + fromLeft) ~= 1
        y = full(E) * x;
      elseif isNumbers && isscalar(x) && n ~= 1
        y = scaled(E, x);
      elseif numel(x) > n && n > orderLimit('large') && ~wantsInfo && isSparseSquare(x, n)
        y = withMatrix(E, productOfMatrix(x, n), fromLeft);
      elseif fromLeft
        if ~isNumbers || ~ismatrix(x) || size(x, 2) ~= n
          cfinternal.invalidInput('In w*E and w/E, w must be numeric with %d columns, but it is %s.', ...
            n, cfinternal.describe(x));
        end
        cfinternal.checkFinite(x, 'w');
        [y, info] = applied(turned(E, 'transpose'), x.', wantsInfo);
        y = y.';
      else
        cfinternal.checkColumns(x, 'v', n);
        [y, info] = applied(E, x, wantsInfo);
      end
    end

    function y = dividedByNumbers(E, M, fromLeft)
      n = E.Order;
      isNumbers = isnumeric(M) || islogical(M);
      if isscalar(M) && ~(isNumbers && M ~= 0)
        cfinternal.invalidInput( ...
          'An operator can be divided only by a nonzero scalar, a matrix or an operator.');
      elseif isscalar(M) && n ~= 1
        y = scaled(E, M, 'divide');
      elseif isscalar(M)
        y = mtimes(scaled(E, M, 'divide'), 1);
      elseif ~isNumbers || ~ismatrix(M) || size(M, 2 - fromLeft) ~= n
        cfinternal.invalidInput( ...
          ['An operator of order %d cannot be divided by %s. M \\ E needs a matrix with ' ...
          'as many rows, and E / M one with as many columns.'], n, cfinternal.describe(M));
      elseif n > 1 && all(size(M) == n)
        if isinteger(M)
          M = double(M);
        end
        divisor = productOfMatrix(M, n);
        if isempty(divisor)
          cfinternal.checkFinite(M, 'M');
        end
        y = withMatrix(E, turnProduct(divisor, 'inverse'), fromLeft);
      elseif fromLeft
        y = M \ full(E);
      else
        y = full(E) / M;
      end
    end

    function y = withMatrix(E, product, fromLeft)
      if fromLeft
        y = combined(E, multiplyProducts(product, E.Product));
      else
        y = combined(E, multiplyProducts(E.Product, product));
      end
    end

    function [y, info] = applied(E, v, wantsInfo)
      [y, info] = applyOperator(E.Product, E.Cache, v, wantsInfo);
    end

    function block = entries(E, i, j)
      if numel(i) < numel(j) && hasTranspose(E)
        block = entries(transpose(E), j, i).';
      else
        block = operatorEntries(@(v) applied(E, v, false), E.Order, ...
          i, j, isKnownReal(E));
      end
    end

    function yes = isKnownReal(E)
      traits = productTraits(E.Product);
      yes = traits.isReal;
    end

    function yes = hasTranspose(E)
      yes = all(cellfun(@(factor) isempty(factor.operator) || factor.operator.takesFlag, ...
        functionFactors(E.Product)));
    end

    function text = formula(E)
      text = sprintf('%d-by-%d operator %s', E.Order, E.Order, productText(E.Product));
    end
  end
end

function y = ofMatrix(E, dense, sizeOf, options)
y = computeOnMatrices(@(x, ~) deal(dense(x{1}), cfinternal.emptyInfo()), {E}, options, sizeOf);
end

function y = byEntries(operation, scaling, left, right, isScaling)
if isScaling && max(length(left), length(right)) > orderLimit('large')
  y = scaling(left, right);
else
  y = operation(cfinternal.numbersOf(left), cfinternal.numbersOf(right));
end
end

function yes = isSparseSquare(x, n)
% Octave's EYE and DIAG count too.
yes = isequal(size(x), [n n]) && (issparse(x) || isSpecialMatrix(x)) && ~isempty(productOfMatrix(x, n));
end
