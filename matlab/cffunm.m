function [F, exitflag, output] = cffunm(A, fn, varargin)
%CFFUNM Matrix function: a matrix if A is small and full, and otherwise an operator.
%   F = CFFUNM(A, FN) takes the place of FUNM(A, FN). FN is a name, a handle or a
%   CFFRACTION, as for CFFUNMV. For a full A of order up to 128, F is a numeric matrix,
%   which as a rule is accurate to rounding.
%
%   For a sparse or larger A, F is an operator that stands for the matrix without forming
%   it. Use it as you would the matrix: F*V, F\V, W*F, F', F + G and F^K work at any size,
%   and what needs the entries forms them once. A is handed to Java and analysed once, so
%   a loop pays only for its products. CFOPERATOR lists all operations.
%
%   F = CFFUNM(A, FN, N) uses a fraction of length at most N, as CFFUNMV does.
%
%   F = CFFUNM(..., NAME, VALUE) takes the options of CFFUNMV. If A is a function
%   handle, the option 'Size' must give its order.
%
%   [F, EXITFLAG] = CFFUNM(...) also returns 1 if the matrix F misses the tolerance, and
%   otherwise 0. For an operator it is 0, since each product gives its own warning.
%
%   [F, EXITFLAG, OUTPUT] = CFFUNM(...) also returns the struct of FUNM. CFFUNM takes the
%   matrix as one block, so the fields are
%
%      terms   the length of the fraction; 0 if none was needed
%      ind     {1:N}, the rows of that block
%      ord     ones(1, N), the block of each eigenvalue
%      T       the complex Schur form of A; empty if F is an operator
%
%   A plain matrix is real for a real A, and exactly Hermitian for a Hermitian one, where f is real.
%   With N, Method, Restart, MaxIterations or 'Approximant', 'pade', it only meets the tolerance.
%   Pass SPARSE(A) to get an operator for a small A.
%
%   A function handle FN is treated alike here and in all other functions:
%
%    - It gives f for one number. It is also tried on a column, which is far faster, and that result
%      is used if it agrees with single calls and no IF has met the column. @(z) 1/(1 + z) is made
%      elementwise. In MATLAB, a handle that calls a function file of your own gets single numbers.
%    - It needs values at real numbers only if A is Hermitian, or is so after a diagonal scaling, or
%      if the eigenvalues are known, real and well conditioned.
%    - It is called beyond the spectrum too, where it may return NaN or raise an error. On the
%      spectrum, NaN, Inf or a pole is cfmatrix:domain, and its own error reaches the caller.
%    - A removable singularity gives its limit, as in (exp(z) - 1)./z, and so does the end of the
%      domain, as in -z.*log(z). Values that cancellation has spoilt are mended, or give a warning.
%    - A branch point at 0 is found, and an eigenvalue within rounding of it counts as 0.
%    - The result is real for real data if its imaginary part is within the error.
%
%   Example:
%      cffunm([1 2; 0 3], @cos)
%      A = gallery('poisson', 50);
%      C = cffunm(A, @cos);   % an operator
%      S = cffunm(A, @sin);
%      v = ones(2500, 1);
%      norm(C * C * v + S * S * v - v)
%
%   See also CFEXPM, CFSQRTM, CFLOGM, CFFUNMV, CFOPERATOR.
if nargin < 2
  cfinternal.invalidInput('cffunm needs a matrix and a function: cffunm(A, ''cos'').');
end
if isa(fn, 'function_handle')
  % The quick way needs a name. These are the handles that FUNM knows.
  name = strrep(func2str(fn), '@', '');
  if any(strcmp(name, {'exp', 'log', 'cos', 'sin', 'cosh', 'sinh'}))
    fn = name;
  end
elseif ischar(fn) && ~isrow(fn)
  cfinternal.javaFunction(fn); % It raises the error.
end
if nargout < 2
  F = matrixOrOperator(A, fn, varargin, true);
  return
end
[F, info] = matrixOrOperator(A, fn, varargin, true);
exitflag = double(~info(1).converged);
n = length(F);
output = struct('terms', info(1).degree, 'ind', {{1:n}}, 'ord', ones(1, n), 'T', []);
if nargout > 2 && ~isobject(F)
  output.T = schur(argumentOfFunction(A, readDegreeAndOptions(varargin, {'Size'}), class(F)), 'complex');
end
end
