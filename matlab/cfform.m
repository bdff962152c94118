function [s, info] = cfform(A, u, v, fn, varargin)
%CFFORM The form u'*f(A)*v, without forming f(A).
%   S = CFFORM(A, U, V, FN) computes U'*f(A)*V for a square matrix A, usually large and
%   sparse. FN is a function as for CFFUNMV. S has a row for each column of U and a
%   column for each column of V.
%
%   For a Hermitian A and one column U equal to V, this takes about half the products
%   of f(A)*V and stores no basis.
%
%   A may be a function handle: A(X) returns the product with a column X.
%
%   S = CFFORM(A, U, V, FN, N) uses a fraction of length at most N, as CFFUNMV does.
%
%   [S, INFO] = CFFORM(..., NAME, VALUE) takes the options and returns the record that
%   CFFUNMV describes. 'Tolerance', by default 1e-10, is relative to each column of S,
%   or with 'Entrywise' to each entry. A form whose terms cancel to rounding has no
%   relative accuracy, and comes with the warning cfmatrix:notConverged, unless
%   'AbsTol' accepts its absolute error.
%
%   Example:
%      A = gallery('poisson', 100);
%      z = sign(cos((1:10000)' .^ 2));
%      s = cfform(A, z, z, 'log');   % one sample of log(det(A))
%
%   See also CFFUNMV, CFFRECHETMV.
if nargin < 4
  cfinternal.invalidInput('cfform needs a matrix, two vectors and a function: cfform(A, u, v, ''exp'').');
end
options = readDegreeAndOptions(varargin, {});
[f, options] = cfinternal.javaFunction(fn, options);
[s, info] = cfinternal.compute('form', A, {u, v}, {'u', 'v'}, f, options, nargout > 1);
end
