function T = cfmatrix(A, varargin)
%CFMATRIX The sparse CF-matrix, for solving f(A)*v with a solver of your own.
%   T = CFMATRIX(A, FN, N) returns the matrix for a fraction r of length at most N that is
%   fitted to FN on the spectrum of A. With m = SIZE(A, 1),
%
%      x = T \ [v; zeros(size(T, 1) - m, 1)];
%
%   has r(A)*v in x(1:m): the function that was asked for, never its inverse, as accurate
%   as the fraction is. FN is as for CFFUNMV. Without N, 'Tolerance' sets the length.
%
%   T = CFMATRIX(A, FN, N, 'Approximant', 'pade') takes the unscaled Pade fraction. For
%   'exp' and 'invsqrt', T is then block tridiagonal with N + 1 blocks.
%
%   T = CFMATRIX(A, G), for a CFFRACTION, is the block tridiagonal sum of KRON(Tj, A^j)
%   that holds the terms of 1/g. So the terms of G itself stand in CFMATRIX(A, INV(G)).
%
%   The options 'Tolerance', 'Approximant' and 'Spectrum' are as for CFFUNMV, and:
%
%      Mass       a matrix M: T is for f(M\A), and the right-hand side starts with M*v
%      Symmetric  true scales the blocks so that each Tj is symmetric; this needs
%                 numerators that are constants or multiples of z^2 (false)
%
%   A fitted T may have more than three block diagonals, and be complex for a real f. A function
%   handle FN has no Pade fraction.
%
%   Example:
%      A = -gallery('poisson', 10);
%      v = ones(100, 1);
%      T = cfmatrix(A, 'exp', 12, 'Approximant', 'pade');
%      x = T \ [v; zeros(1200, 1)];
%      norm(x(1:100) - cfexpmv(A, v))
%
%   See also CFPENCIL, CFRESIDUE, CFFRACTION, CFFUNMV.
if nargin < 2
  cfinternal.invalidInput('cfmatrix needs a matrix and a function: cfmatrix(A, ''exp'', 20).');
end
if ~isa(A, 'cfprepare')
  cfinternal.checkMatrix(A, 'A');
end
if isempty(A)
  cfinternal.invalidInput('A is empty, so it has no CF-matrix.');
end
try
  [t, options, A] = javaCfMatrix([{A}, varargin], 'cfmatrix(A, ''exp'', 20)');
  mass = [];
  if isfield(options, 'Mass')
    mass = cfinternal.sendMatrix(cfinternal.numbersOf(options.Mass), 0);
  end
  T = fetchSparse('assembled', t, cfinternal.sendMatrix(A, 0), mass);
catch failure
  cfinternal.raiseJavaError(failure);
end
end
