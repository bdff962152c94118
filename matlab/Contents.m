% cfmatrix: functions of large sparse matrices, applied to vectors
% ${release.line}
%
% Products f(A)*v
%   cffunmv     - Any function, by name, as a handle or as a continued fraction.
%   cfexpmv     - Exponential, at one time or many.
%   cfsqrtmv    - Square root.
%   cfinvsqrtmv - Inverse square root.
%   cflogmv     - Logarithm.
%   cfpowmv     - Real power.
%   cfphimv     - Sum of phi functions, for exponential integrators.
%
% A matrix that changes with time
%   cfevolve    - Solve y' = (c1(t)*A1 + ... + cm(t)*Am)*y.
%
% One matrix for many calls
%   cfprepare   - Keep the analysis and the factors of A.
%
% Diagonals, traces and determinants
%   cfdiag      - Diagonal of f(A).
%   cfentries   - Entries of f(A) on a pattern.
%   cftrace     - Trace of f(A).
%   cflogdet    - Logarithm of the determinant.
%
% Forms and derivatives
%   cfform      - The form u'*f(A)*v.
%   cffrechetmv - Derivative of f(A + s*D)*v with respect to s.
%   cfgradient  - Derivative of u'*f(A)*v with respect to every entry of A.
%
% f(A) itself: a matrix if A is small and full, and otherwise an operator
%   cffunm      - Any function.
%   cfexpm      - Exponential.
%   cfsqrtm     - Square root.
%   cflogm      - Logarithm.
%   cfoperator  - The class of the operators.
%
% Continued fractions
%   cffraction  - A continued fraction of your own.
%   cfmatrix    - The block tridiagonal CF-matrix.
%   cfpencil    - The small pencil behind the CF-matrix.
%   cfresidue   - Partial fractions, and their conditioning.
%
% Diagnostics
%   cfconvergenceplot - Draw the convergence history.
%   cfselftest        - Check that cfmatrix works in this session.
