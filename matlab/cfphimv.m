function [y, info] = cfphimv(A, B, varargin)
%CFPHIMV Sum of phi functions times vectors, the step of an exponential integrator.
%   Y = CFPHIMV(A, B, T) computes, for B with the P+1 columns b0, ..., bP,
%
%      Y = phi0(T*A)*b0 + T*phi1(T*A)*b1 + ... + T^P*phiP(T*A)*bP,
%
%   where phi0(z) = exp(z) and phiK(z) = 1/K! + z/(K+1)! + z^2/(K+2)! + ...
%   Y is the solution at time T of y' = A*y + b1 + t*b2 + t^2/2*b3 + ..., y(0) = b0.
%   For a vector T, Y(:, J) belongs to T(J). CFPHIMV(A, B) takes T = 1.
%
%   A may be a function handle, and P may be up to 30.
%
%   With 'Mass', M the system is M*y' = A*y + M*b1 + t*M*b2 + ... M may be singular, as for CFEXPMV.
%
%   [Y, INFO] = CFPHIMV(..., NAME, VALUE) takes the options and returns the record that
%   CFFUNMV describes. The default 'Tolerance' is 1e-10.
%
%   Example:
%      A = -gallery('poisson', 50);
%      y0 = zeros(2500, 1);
%      source = ones(2500, 1);
%      y = cfphimv(A, [y0 source], 2);   % y' = A*y + source, at time 2
%
%   See also CFEXPMV, CFFUNMV.
if nargin < 2
  cfinternal.invalidInput('cfphimv needs a matrix and vectors: cfphimv(A, B, t).');
end
[y, info] = computeAtTimes('phimv', A, B, 'B', varargin, nargout > 1);
end
