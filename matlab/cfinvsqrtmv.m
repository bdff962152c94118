function [y, info] = cfinvsqrtmv(A, b, varargin)
%CFINVSQRTMV Inverse matrix square root times vector, sqrtm(A)\b.
%   Y = CFINVSQRTMV(A, B) applies the principal A^(-1/2) to B, without forming it.
%   A must have no eigenvalue that is zero or negative real; otherwise the error is
%   cfmatrix:domain. For white noise B, Y is Gaussian with precision matrix A.
%   With 'NullSpace', 'ignore', A may be singular, as a graph Laplacian is.
%
%   A may be a function handle, and B may have several columns.
%
%   [Y, INFO] = CFINVSQRTMV(A, B, NAME, VALUE) takes the options and returns the record
%   that CFFUNMV describes. The default 'Tolerance' is 1e-10.
%
%   Example:
%      A = gallery('poisson', 50);
%      b = ones(2500, 1);
%      y = cfinvsqrtmv(A, b);
%      norm(A * cfinvsqrtmv(A, y) - b)
%
%   See also CFSQRTMV, CFPOWMV, CFSQRTM, CFFUNMV.
if nargin < 2
  cfinternal.invalidInput('cfinvsqrtmv needs a matrix and a vector: cfinvsqrtmv(A, b).');
end
[y, info] = computeProduct(A, b, 'b', cfinternal.javaFunction('invsqrt'), [], varargin, false, nargout > 1);
end
