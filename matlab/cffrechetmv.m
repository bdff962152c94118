function [y, info] = cffrechetmv(A, D, v, fn, varargin)
%CFFRECHETMV Frechet derivative of a matrix function, times a vector.
%   Y = CFFRECHETMV(A, D, V, FN) computes the derivative of f(A + S*D)*V with respect to
%   S at S = 0, for square matrices A and D of one size and one or more columns V. FN is
%   a function as for CFFUNMV. For expm(T*(A + S*D))*V, pass T*A and T*D.
%
%   A and D may each be a function handle that returns the product with a column.
%
%   Y = CFFRECHETMV(A, D, V, FN, N) uses a fraction of length at most N, as CFFUNMV does.
%
%   [Y, INFO] = CFFRECHETMV(..., NAME, VALUE) takes the options and returns the record
%   that CFFUNMV describes. 'Tolerance', by default 1e-10, is relative to the derivative,
%   whatever the size of D. With 'Mass', M it is the derivative of f(M\(A + S*D))*V.
%   Where f has no derivative, as a root may not at a singular A, the error is
%   cfmatrix:domain.
%
%   A derivative costs several times f(A)*V, and Method 'multigrid' does not apply. One that is zero
%   only by cancellation gets a warning, unless AbsTol accepts it. A handle FN with a jump between
%   the eigenvalues needs a stored Hermitian A of up to 2,048 rows without Mass, or up to 250 rows.
%
%   Example:
%      L = -gallery('poisson', 50);
%      u0 = ones(2500, 1);
%      slope = cffrechetmv(0.3 * L, L, u0, 'exp');   % d/dk of expm(k*L)*u0 at k = 0.3
%
%   See also CFGRADIENT, CFFUNMV, CFEXPMV, CFFORM.
if nargin < 4
  cfinternal.invalidInput(['cffrechetmv needs a matrix, a direction, a vector and a function: ' ...
    'cffrechetmv(A, D, v, ''exp'').']);
end
options = readDegreeAndOptions(varargin, {});
[f, options] = cfinternal.javaFunction(fn, options);
[y, info] = cfinternal.compute('frechet', A, {D, v}, {'D', 'v'}, f, options, nargout > 1);
end
