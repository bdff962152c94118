classdef cfprepare
%CFPREPARE A matrix for many calls, which keeps its analysis and its factors.
%   P = CFPREPARE(A) goes wherever A goes, with any function, time, tolerance and vectors:
%   CFEXPMV(P, B, T), CFPHIMV(P, B, H), CFSQRTMV(P, B), CFDIAG(P, 'exp'), CFEXPM(H*P). It is to
%   cfmatrix what DECOMPOSITION is to backslash. A is handed to Java once. Factors are made as
%   soon as the calls repay them, and serve exp and all phi functions at nearby times. Results meet
%   their tolerance, but their last digits may depend on earlier calls.
%
%   P = CFPREPARE(A, NAME, VALUE) takes these options; all others belong to each call:
%      'Mass'      a matrix M; P then stands for M\A, and P' for (M\A)'
%      'Size'      the order of A, if that is a function handle
%      'Threads'   the number of threads, unless a call sets its own
%
%   C*P, P/C, -P, P', P.' and conj(P) are prepared matrices too, and cost nothing. P*V, W*P and
%   full(P) are numbers.
%
%   P keeps the factors of up to eight real poles, each for exp and the phi functions at times within
%   a factor of 4, and the factors or dense matrices of the latest eight other functions. For exp,
%   the phi functions, cos, sin, cosh and sinh, all multiples C*P share them; for other functions,
%   each of the latest four multiples has its own. A function handle or a CFFRACTION is fitted anew
%   in each call, so in a loop use the operator CFFUNM(P, FN).
%
%   What P keeps is bounded, is given back when the Java heap is short, and is freed with the last
%   copy. In MATLAB, P can be saved and sent to PARFOR process workers, where it prepares itself again.
%
%   Example:
%      P = cfprepare(-2500 * gallery('poisson', 50));
%      u = zeros(2500, 1);
%      for h = 0.01 * 1.1 .^ (1:20)
%        u = cfphimv(P, [u, 1 - u .^ 3], h);
%      end
%
%   See also CFEXPMV, CFPHIMV, CFFUNMV, CFEXPM.

  properties (Access = private)
    % A, options and n are as given. The matrix is scale times that, after its turns. The fields
    % java and operator are an org.cfmatrix.PreparedMatrix and the result of PROBEHANDLE, or [].
    Parts = struct('A', [], 'options', [], 'n', 0, 'java', [], 'operator', [], 'scale', 1, ...
      'transposed', false, 'conjugated', false)
  end

  methods
    function P = cfprepare(A, varargin)
      if nargin == 0
        return
      end
      options = readOptions(varargin, {'Size'});
      checkOptions(options);
      if cfinternal.hasOperator({A}, options)
        cfinternal.invalidInput(['cfprepare takes no operator as A or Mass, since its matrix has errors. ' ...
          'Pass full(E) to take that matrix for exact.']);
      end
      n = cfinternal.orderOf(A, options);
      if isa(A, 'cfprepare') && isempty(options)
        P = A;
        return
      elseif isa(A, 'cfprepare')
        [A, options] = unprepared(A, options);
      end
      cfinternal.loadJava();
      try
        [source, operator] = cfinternal.sendOperand(A, 'A', n, 2, []);
        job = javaMethod('prepareMatrix', 'org.cfmatrix.bridge.Jobs', source, ...
          cfinternal.sendOptions(options, n));
        P = holding(P, A, options, n, cfinternal.runJob(job, operator, [], []), operator);
      catch failure
        cfinternal.raiseJavaError(failure);
      end
    end

    function y = mtimes(left, right)
      fromLeft = ~isa(left, 'cfprepare');
      if fromLeft
        P = right;
        x = left;
      else
        P = left;
        x = right;
      end
      x = cfinternal.numbersOf(x);
      if ~(isnumeric(x) || islogical(x))
        cfinternal.invalidInput('A prepared matrix can be multiplied only by numbers, not by %s.', ...
          cfinternal.describe(x));
      elseif P.Parts.n == 1
        % A number serves as A and as a vector alike.
        y = product(P, 1) * x;
      elseif isscalar(x)
        y = scaled(P, x, @times);
      elseif fromLeft && size(x, 2) ~= P.Parts.n
        cfinternal.invalidInput('In w*P, w must have %d columns, but it is %s.', P.Parts.n, ...
          cfinternal.describe(x));
      elseif fromLeft
        y = product(transpose(P), x.').';
      else
        cfinternal.checkColumns(x, 'v', P.Parts.n);
        y = product(P, x);
      end
    end

    function P = mrdivide(P, c)
      if ~((isnumeric(c) || islogical(c)) && isscalar(c) && c ~= 0)
        cfinternal.invalidInput( ...
          'A prepared matrix can be divided only by a nonzero scalar, not by %s.', cfinternal.describe(c));
      end
      P = scaled(P, c, @rdivide);
    end

    function P = uminus(P)
      P.Parts.scale = -P.Parts.scale;
    end

    function A = full(P)
      A = product(P, full(eye(P.Parts.n)));
    end

    function P = uplus(P)
    end

    function P = transpose(P)
      P.Parts.transposed = ~P.Parts.transposed;
    end

    function P = ctranspose(P)
      P = conj(transpose(P));
    end

    function P = conj(P)
      P.Parts.conjugated = ~P.Parts.conjugated;
      P.Parts.scale = conj(P.Parts.scale);
    end
  end

  methods (Hidden)
    function varargout = size(P, varargin)
      [varargout{1:max(1, nargout)}] = size(sparse(P.Parts.n, P.Parts.n), varargin{:});
    end

    function n = length(P)
      n = P.Parts.n;
    end

    function yes = isempty(P)
      yes = P.Parts.n == 0;
    end

    function yes = isreal(P)
      parts = P.Parts;
      yes = isreal(parts.scale) && (isempty(parts.java) || javaMethod('isReal', parts.java));
    end

    function varargout = subsref(P, index)
      if ~strcmp(index(1).type, '.')
        cfinternal.invalidInput('A prepared matrix cannot be indexed. Index A itself, or full(P).');
      end
      [varargout{1:nargout}] = builtin('subsref', P, index);
    end

    function disp(P)
      fprintf('  %d-by-%d prepared matrix\n', P.Parts.n, P.Parts.n);
    end

    function saved = saveobj(P)
      saved = rmfield(P.Parts, {'java', 'operator'});
      saved.version = 1;
    end

    function parts = partsOf(P)
      parts = P.Parts;
    end

    function P = holding(P, A, options, n, java, operator)
      P.Parts = struct('A', {A}, 'options', {options}, 'n', n, 'java', {java}, ...
        'operator', {operator}, 'scale', 1, 'transposed', false, 'conjugated', false);
    end

    function [A, options] = unprepared(P, options)
      % The matrix or handle that P stands for, and the OPTIONS of a call with those of P.
      parts = P.Parts;
      if isfield(parts.options, 'Mass') && (isfield(options, 'Mass') || parts.transposed)
        cfinternal.invalidInput( ...
          ['A matrix that was prepared with Mass takes no second Mass, and its transpose ' ...
          'is no pair of matrices. Pass the matrices themselves.']);
      elseif isfield(parts.options, 'Mass')
        options(1).Mass = turned(parts.options.Mass, parts);
      end
      if isfield(parts.options, 'Threads') && ~isfield(options, 'Threads')
        options(1).Threads = parts.options.Threads;
      end
      A = parts.A;
      if isa(A, 'function_handle')
        options(1).Size = parts.n;
        A = turnedHandle(parts);
      elseif parts.scale == 1
        A = turned(A, parts);
      else
        A = double(parts.scale) * turned(floating(A), parts);
      end
    end
  end

  methods (Hidden, Static)
    function P = loadobj(saved)
      if saved.version > 1
        cfinternal.invalidInput( ...
          'The matrix was saved by a later release of cfmatrix. Install that to load it.');
      end
      args = {};
      if ~isempty(saved.options)
        args = [fieldnames(saved.options), struct2cell(saved.options)].';
      end
      P = cfprepare(saved.A, args{:});
      for name = {'scale', 'transposed', 'conjugated'}
        P.Parts.(name{1}) = saved.(name{1});
      end
    end
  end

  methods (Access = private)
    function P = scaled(P, c, operation)
      P.Parts.scale = operation(P.Parts.scale, floating(full(c)));
      cfinternal.checkFinite(P.Parts.scale, 'The scalar factor');
    end

    function y = product(P, x)
      parts = P.Parts;
      x = floating(x);
      if ~isfield(parts.options, 'Mass')
        y = productWithoutMass(parts, x);
      elseif parts.transposed
        y = productWithoutMass(parts, turned(floating(parts.options.Mass), parts) \ x);
      else
        y = turned(floating(parts.options.Mass), parts) \ productWithoutMass(parts, x);
      end
    end
  end
end

function checkOptions(options)
if isempty(options)
  return
end
others = setdiff(fieldnames(options), {'Mass', 'Size', 'Threads'});
if ~isempty(others)
  cfinternal.invalidInput('cfprepare takes only Mass, Size and Threads. Pass %s to each call.', others{1});
end
end

function x = floating(x)
if ~isfloat(x)
  x = double(x);
end
end

function A = turned(A, parts)
if parts.transposed
  A = A.';
end
if parts.conjugated && ~isreal(A)
  A = conj(A);
end
end

function A = turnedHandle(parts)
A = parts.A;
if parts.scale ~= 1 || parts.transposed || parts.conjugated
  parts.java = [];
  A = @(x) productWithoutMass(parts, x);
  if parts.operator.takesFlag
    A = @(flag, x) answerFlag(parts, flag, x);
  end
end
end

function y = answerFlag(parts, flag, x)
if strcmp(flag, 'real')
  y = parts.operator.isReal && isreal(parts.scale);
elseif strcmp(flag, 'transp')
  parts.transposed = ~parts.transposed;
  y = conj(productWithoutMass(parts, conj(x)));
else
  y = productWithoutMass(parts, x);
end
end

function y = productWithoutMass(parts, x)
operator = parts.operator;
if isempty(operator)
  y = parts.scale * (turned(floating(parts.A), parts) * x);
  return
elseif parts.transposed && ~operator.takesFlag
  cfinternal.invalidInput('A gives no products with its transpose. Pass a matrix, or the form A(flag, X).');
end
% A handle gives products with A and A', and a real one takes real vectors.
if xor(parts.transposed, parts.conjugated)
  parts.conjugated = parts.transposed;
  parts.scale = conj(parts.scale);
  y = conj(productWithoutMass(parts, conj(x)));
  return
end
y = zeros(size(x));
for j = 1:size(x, 2)
  column = full(x(:, j));
  if operator.isReal && ~isreal(column)
    y(:, j) = complex(cfinternal.applyHandle(operator, real(column), parts.transposed), ...
      cfinternal.applyHandle(operator, imag(column), parts.transposed));
  else
    y(:, j) = cfinternal.applyHandle(operator, column, parts.transposed);
  end
end
y = parts.scale * y;
end
