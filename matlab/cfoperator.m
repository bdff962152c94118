classdef cfoperator
%CFOPERATOR A matrix function that is applied to vectors and never formed.
%   CFEXPM, CFSQRTM, CFLOGM and CFFUNM return one. For operators E and F, a scalar C,
%   columns V and rows W:
%
%      E*V, E\V, W*E, W/E            numbers, each column or row to the tolerance
%      E', E.', inv(E)               operators that share the analysis of A with E
%      C*E, E/C, -E, E*F, E\F, E/F   operators; a product applies its factors in turn
%      E(I, J)                       entries, at the cost of one product for each column
%      full(E), size(E)              the dense matrix, and its size
%
%   Operators have no sums or powers: write E*V + F*V. M*E*V, with a matrix M, is evaluated
%   from the left and costs one product for each row of M, so write M*(E*V).
%
%   [Y, INFO] = MTIMES(E, V) also returns the record that CFFUNMV describes, one for each
%   factor.
%
%   An operator of order up to 512 that is applied to many vectors in turn keeps its matrix,
%   which makes further products far quicker. They meet the same tolerance.
%
%   The Java memory is freed with the last copy of the operator. In MATLAB, operators
%   can be saved and sent to PARFOR process workers, where they prepare themselves again.
%
%   Example:
%      A = gallery('tridiag', 1000);
%      half = cfexpm(-A / 2);
%      y = half * half * ones(1000, 1);
%
%   See also CFEXPM, CFSQRTM, CFLOGM, CFFUNM.

  properties (Access = private)
    Order = 0
    Scale = 1
    % Structs of PREPAREFACTOR. The operator is Scale * Factors{1} * Factors{2} * ...
    % A factor's turns are those of 'inverse', 'adjoint' and 'transpose' that it has undergone.
    Factors = {}
    % The kept matrices and the slot of the only factor, if its products need no scaling or
    % rounding; else the slot is 0.
    Kept = []
    Slot = 0
  end

  methods (Hidden)
    function E = cfoperator(A, fn, options)
      if nargin == 0
        return
      elseif nargin < 3
        invalidInput('Make an operator with cfexpm, cfsqrtm, cflogm or cffunm.');
      end
      if ~isa(A, 'function_handle')
        n = checkMatrix(A, 'A');
        if isfield(options, 'Size') && options.Size ~= n
          invalidInput('Size is %d, but A is %s.', options.Size, describe(A));
        end
      elseif isfield(options, 'Size')
        n = options.Size;
      else
        invalidInput('A is a function handle, so its order n is needed: add ''Size'', n.');
      end
      E.Order = n;
      E.Factors = {prepareFactor( ...
        struct('A', {A}, 'fn', {fn}, 'options', {options}, 'n', n, 'turns', {{}}))};
      E = withShortcut(E);
    end

    function saved = saveobj(E)
      factors = E.Factors;
      for k = 1:numel(factors)
        factors{k} = rmfield(factors{k}, {'prepared', 'operator', 'kept', 'slot'});
      end
      saved = struct('order', E.Order, 'scale', E.Scale, 'factors', {factors});
    end
  end

  methods (Hidden, Static)
    function E = loadobj(saved)
      E = cfoperator();
      E.Order = saved.order;
      E.Scale = saved.scale;
      for k = 1:numel(saved.factors)
        E.Factors{k} = prepareFactor(saved.factors{k});
      end
      E = withShortcut(E);
    end
  end

  methods
    function [y, info] = mtimes(left, right)
      % In a loop over a small operator, each statement is a measurable part of the product.
      % So the method MULTIPLY of the kept matrices is written out: its call would add a half.
      if isa(right, 'double') && nargout < 2
        slot = left.Slot;
        if slot
          kept = left.Kept;
          own = kept.Slots{slot};
          if numel(right) == own.order && iscolumn(right)
            y = own.matrix * right;
            magnitude = norm(y);
            if own.weights * abs(right) + 1e-280 < magnitude && magnitude < 1e280
              return
            end
          end
        end
      end
      info = [];
      if ~isa(left, 'cfoperator')
        if isScalarFor(right, left)
          y = scaled(right, left);
          return
        end
        if ~(isnumeric(left) || islogical(left)) || ~ismatrix(left) || size(left, 2) ~= right.Order
          invalidInput('In w*E and w/E, w must be numeric with %d columns, but it is %s.', ...
            right.Order, describe(left));
        end
        checkFinite(left, 'w');
        [y, info] = applied(transpose(right), left.', nargout > 1);
        y = y.';
      elseif isa(right, 'cfoperator')
        if left.Order ~= right.Order
          invalidInput('Operators of order %d and %d cannot be multiplied.', left.Order, right.Order);
        end
        y = scaled(left, right.Scale);
        y.Factors = [left.Factors, right.Factors];
      elseif isScalarFor(left, right)
        y = scaled(left, right);
      else
        checkColumns(right, 'v', left.Order);
        [y, info] = applied(left, right, nargout > 1);
      end
    end

    function varargout = mldivide(left, right)
      [varargout{1:max(1, nargout)}] = mtimes(inverseOf(left), right);
    end

    function varargout = mrdivide(left, right)
      [varargout{1:max(1, nargout)}] = mtimes(left, inverseOf(right));
    end

    function E = inv(E)
      if E.Scale == 0
        error('cfmatrix:domain', 'The operator was multiplied by zero, and has no inverse.');
      end
      E = turned(E, 'inverse');
      E.Scale = 1 / E.Scale;
    end

    function E = ctranspose(E)
      E = turned(E, 'adjoint');
      E.Scale = conj(E.Scale);
    end

    function E = transpose(E)
      E = turned(E, 'transpose');
    end

    function E = uminus(E)
      E = scaled(E, -1);
    end

    function F = full(E)
      F = applied(E, speye(E.Order), false);
    end

    function varargout = size(E, varargin)
      [varargout{1:max(1, nargout)}] = size(sparse(E.Order, E.Order), varargin{:});
    end

    function n = length(E)
      n = E.Order;
    end

    function last = end(E, ~, ~)
      last = E.Order;
    end

    function varargout = subsref(E, index)
      if ~strcmp(index(1).type, '()')
        [varargout{1:nargout}] = builtin('subsref', E, index);
        return
      elseif ~isscalar(index) || numel(index.subs) ~= 2
        invalidInput('Index an operator by rows and columns, as in E(i, j).');
      end
      identity = speye(E.Order);
      block = applied(E, identity(:, index.subs{2}), false);
      varargout = {block(index.subs{1}, :)};
    end

    function disp(E)
      terms = cellfun(@factorText, E.Factors, 'UniformOutput', false);
      if E.Scale ~= 1
        terms = [{['(' num2str(E.Scale) ')']}, terms];
      end
      fprintf('  %d-by-%d operator %s\n', E.Order, E.Order, strjoin(terms, ' * '));
    end
  end

  methods (Access = private)
    function yes = isScalarFor(E, x)
      % For an operator of order 1, a scalar is a vector.
      yes = (isnumeric(x) || islogical(x)) && isscalar(x) && E.Order ~= 1;
    end

    function E = scaled(E, c)
      checkFinite(c, 'The scalar factor');
      if ~isa(c, 'single')
        c = full(double(c));
      end
      E.Scale = E.Scale * c;
      E.Slot = 0;
    end

    function E = turned(E, turn)
      % The three turns commute, undo themselves, and reverse a product.
      E.Factors = E.Factors(end:-1:1);
      for k = 1:numel(E.Factors)
        factor = E.Factors{k};
        others = ~strcmp(factor.turns, turn);
        if all(others)
          factor.turns{end + 1} = turn;
        else
          factor.turns = factor.turns(others);
        end
        bit = [1 2 4] * strcmp(turn, {'inverse'; 'adjoint'; 'transpose'});
        factor.slot = 1 + bitxor(factor.slot - 1, bit);
        if E.Order > 0
          factor.prepared = callJava(turn, factor.prepared);
        end
        E.Factors{k} = factor;
      end
      E = withShortcut(E);
    end

    function E = withShortcut(E)
      if isscalar(E.Factors) && E.Scale == 1 && isa(E.Scale, 'double')
        factor = E.Factors{1};
        E.Kept = factor.kept;
        E.Slot = factor.slot * ~(isempty(factor.kept) || factor.isSingle);
      end
    end

    function [y, info] = applied(E, v, wantsInfo)
      [y, info] = applyFactors(E.Factors, v, wantsInfo);
      if E.Scale ~= 1
        y = double(E.Scale) * y;
        if ~all(isfinite(y(:)))
          error('cfmatrix:overflow', 'The scaled result is too large for double precision.');
        end
      end
      if isa(v, 'single') || isa(E.Scale, 'single') || any(cellfun(@(f) f.isSingle, E.Factors))
        y = toSingle(y);
      end
    end
  end
end

function x = inverseOf(x)
if isa(x, 'cfoperator')
  x = inv(x);
elseif ~(isnumeric(x) && isscalar(x) && x ~= 0)
  invalidInput(['An operator can be divided only by a nonzero scalar or an operator, not by %s. ' ...
    'Write M \\ (E * v), or use full(E).'], describe(x));
elseif isfloat(x)
  x = 1 / x;
else
  x = 1 / double(x);
end
end

function text = factorText(factor)
argument = 'A';
if isfield(factor.options, 'Mass')
  argument = 'M\A';
end
text = sprintf('%s(%s)', factor.name, argument);
if any(strcmp(factor.turns, 'inverse'))
  text = ['inv(' text ')'];
end
if any(strcmp(factor.turns, 'adjoint'))
  text = [text ''''];
end
if any(strcmp(factor.turns, 'transpose'))
  text = [text '.'''];
end
end
