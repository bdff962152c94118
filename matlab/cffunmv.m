function [y, info] = cffunmv(A, v, fn, varargin)
%CFFUNMV Matrix function times vector, f(A)*v, without forming f(A).
%   Y = CFFUNMV(A, V, FN) computes f(A)*V for a square matrix A, usually large and
%   sparse, and one or more columns V. FN is one of the names
%
%      exp  sqrt  invsqrt  inv  log  sign  cos  sin  cosh  sinh  tanh  phi0  phi1  phi2 ... phi30
%
%   in any letter case, the handle of one (@exp), or a CFFRACTION. The route with the
%   least predicted cost is chosen: a series, a Krylov basis, sparse factorisations,
%   multigrid or dense arithmetic. Most take only values from a continued fraction.
%
%   FN may be any other function handle, such as @erfc or @(z) 1./(1 + exp(30*z)). It
%   gives f for a number, and is fastest if it takes a column too. It must be smooth on
%   the spectrum of a Hermitian A, and analytic around that of any other matrix. Where
%   its formula is 0/0, as in @(z) sin(z)./z, the limit is taken. FN(X, K), as for FUNM,
%   is called with K = 0. CFFUNM has the details.
%
%   A may be a function handle: A(X) returns the product with a column X. A handle of
%   two inputs is called as by EXPMV: A('real', X), A('notransp', X), A('transp', X).
%
%   Y = CFFUNMV(A, V, FN, N) uses a fraction of length at most N, and solves the
%   CF-matrix by GMRES with ILU, unless A is a handle or 'Method' says otherwise.
%
%   Y = CFFUNMV(..., NAME, VALUE) sets options, which the other functions share:
%
%      Tolerance       relative 2-norm error of each column of Y (1e-10)
%      AbsTol          a column is also accepted if the 2-norm of its error is below
%                      this; it spares the work and the warning for a result that has
%                      decayed or cancels to zero (0)
%      Entrywise       true makes Tolerance hold for each entry of Y (false)
%      Cut             'error' (default) refuses a negative eigenvalue of A in a root
%                      or log; 'above' takes it from above, as SQRTM and LOGM do
%      NullSpace       'ignore' takes f for 0 on the null space of A, as PINV does;
%                      'keep' (default) treats zero as any other eigenvalue
%      Method          'auto' (default), 'krylov', 'multigrid', 'direct', 'gmres',
%                      'jacobi', 'gauss-seidel' or 'pfe'
%      Approximant     'auto' (default) is fitted to the spectrum, 'pade' is not
%      Preconditioner  'ilu' (default) or 'none', for 'gmres'
%      Restart         iterations between restarts; Inf for no restart (chosen)
%      MaxIterations   limit on the iterations for each vector (chosen)
%      Spectrum        points that the fraction must cover, such as [low high], besides
%                      the estimated spectrum (none)
%      Mass            a matrix M: computes f(M\A)*V without forming M\A; for exp and
%                      the phi functions M may be singular, see CFEXPMV (none)
%      Threads         number of threads (all processors)
%      Display         'off' (default), 'final' or 'iter'
%      Normalize       true divides each column of Y by its norm, and leaves a zero
%                      column zero; not for operators (false)
%
%   [Y, INFO] = CFFUNMV(...) also returns a struct with the fields
%
%      converged           true if Y meets the tolerance
%      errorEstimate       estimated error of the worst column, over its norm or, if
%                          that is larger, over AbsTol/Tolerance
%      method              the 'Method' that gave the worst column
%      route               its algorithm, such as 'chebyshev' or 'shift-invert'
%      degree              length of the fraction
%      iterations          iterations of all solves
%      products            all products with A, shifted solves and multigrid cycles
%      residuals           convergence history, which CFCONVERGENCEPLOT draws
%      residualIterations  the iteration that each residual belongs to
%      message             why Y misses the tolerance; empty if it does not
%      logNorm             with Normalize, the logarithm of each column's true norm
%
%   With Normalize, the true result is Y .* exp(INFO.logNorm), which need not fit into a
%   double. A zero column has the logNorm -Inf, and AbsTol holds for the column of norm one.
%
%   A result that misses the tolerance comes with the warning cfmatrix:notConverged,
%   or cfmatrix:degreeTooLow if N is the limit. If f is not defined at an eigenvalue of
%   A, the error is cfmatrix:domain. Y is single if an input is single, and double
%   otherwise.
%
%   Example:
%      A = gallery('poisson', 100);
%      v = ones(10000, 1);
%      [c, info] = cffunmv(A, v, 'cos');
%
%   See also CFEXPMV, CFSQRTMV, CFINVSQRTMV, CFLOGMV, CFPOWMV, CFPHIMV, CFFUNM.
if nargin < 3
  cfinternal.invalidInput('cffunmv needs a matrix, a vector and a function: cffunmv(A, v, ''exp'').');
end
[f, served] = cfinternal.javaFunction(fn);
if isempty(served)
  fn = [];
end
[y, info] = computeProduct(A, v, 'v', f, fn, varargin, true, nargout > 1);
end
