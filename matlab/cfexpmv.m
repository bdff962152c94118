function [y, info] = cfexpmv(A, b, varargin)
%CFEXPMV Matrix exponential times vector, expm(t*A)*b, without forming expm(t*A).
%   Y = CFEXPMV(A, B) computes expm(A)*B for a square matrix A, usually large and sparse.
%
%   Y = CFEXPMV(A, B, T) computes expm(T*A)*B, the solution of y' = A*y, y(0) = B at
%   time T. For a vector T, Y(:, J) belongs to T(J). The times may be in any order,
%   repeated, negative or complex, and one call for all is much cheaper than a loop.
%   If B has several columns and T several times, Y(:, :, J) is expm(T(J)*A)*B.
%
%   For a Hermitian H, write CFEXPMV(H, B, -1i*T) rather than CFEXPMV(-1i*H, B, T).
%
%   A may be a function handle: A(X) returns the product with a column X. A handle of
%   two inputs is called as by EXPMV: A('real', X), A('notransp', X), A('transp', X).
%
%   [Y, INFO] = CFEXPMV(..., NAME, VALUE) takes the options and returns the record that
%   CFFUNMV describes. The default 'Tolerance' is 1e-10.
%
%   Y = CFEXPMV(..., 'Mass', M) solves M*y' = A*y. M may be singular, as in a circuit or in
%   Stokes flow. A start that breaks the constraints then jumps onto them, as the exact
%   solution does, also for T = 0.
%
%   [Y, INFO] = CFEXPMV(..., 'Normalize', true) returns columns of norm one, and the
%   logarithms of their true norms in INFO.logNorm. Nothing then overflows or underflows,
%   as it would in imaginary time with a large T*norm(A).
%
%   Example:
%      A = -gallery('poisson', 100);
%      b = ones(10000, 1);
%      Y = cfexpmv(A, b, [0.1 1 10]);
%
%   See also CFEXPM, CFEVOLVE, CFPHIMV, CFFUNMV, EXPM.
if nargin < 2
  cfinternal.invalidInput('cfexpmv needs a matrix and a vector: cfexpmv(A, b) or cfexpmv(A, b, t).');
end
[y, info] = computeAtTimes('expmv', A, b, 'b', varargin, nargout > 1);
end
