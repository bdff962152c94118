function [d, info] = cfdiag(A, fn, varargin)
%CFDIAG Diagonal of a matrix function, diag(f(A)), without forming f(A).
%   D = CFDIAG(A, FN) returns the diagonal of f(A) as a column. FN is a function as for
%   CFFUNMV. A large sparse A takes a factorisation and a selected inversion for each
%   pole of a fraction for f; a small one takes dense arithmetic or columns.
%
%   D = CFDIAG(A, FN, N) uses a fraction of length at most N.
%
%   D = CFDIAG(..., NAME, VALUE) takes the options of CFFUNMV. Tolerance is for the
%   2-norm of D, or with Entrywise for each entry. With a loose Tolerance, D is sampled
%   if that is cheaper. The seed is fixed, and the error estimate holds in at least 99
%   of 100 cases. Method 'direct' factorises however long that takes, and samples only
%   after the exact ways have failed. If A is a function handle, the option 'Size' must
%   give its order.
%
%   A Tolerance that would take more than about five minutes gives the error
%   cfmatrix:invalidInput, which names one that would not.
%
%   [D, INFO] = CFDIAG(...) also returns the record of CFFUNMV. INFO.route is
%   'selected-inversion', 'sampling', 'eigen', 'dense-double', or the route of the columns.
%
%   Example:
%      Q = gallery('poisson', 50) + 0.01 * speye(2500);
%      variances = cfdiag(Q, 'inv');
%      returns = cfdiag(-Q, 'exp');
%
%   See also CFENTRIES, CFTRACE, CFLOGDET, CFFUNMV.
if nargin < 2
  cfinternal.invalidInput('cfdiag needs a matrix and a function: cfdiag(A, ''exp'').');
end
options = readDegreeAndOptions(varargin, {'Size'});
[f, options] = cfinternal.javaFunction(fn, options);
[d, info] = cfinternal.compute('diagonal', A, {}, {}, f, options, nargout > 1);
end
