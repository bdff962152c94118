function [s, info] = cflogdet(A, varargin)
%CFLOGDET Logarithm of the determinant, log(det(A)), without overflow.
%   S = CFLOGDET(A) computes log(det(A)) from one sparse factorisation. REAL(S) is
%   log(abs(det(A))), and IMAG(S) is the phase in (-pi, pi]: S is real for a positive
%   determinant, and has the imaginary part pi for a negative one. An A that is singular
%   to working precision gives the error cfmatrix:domain.
%
%   S = CFLOGDET(A, NAME, VALUE) takes the options of CFDIAG. Tolerance is relative to
%   MAX(1, ABS(S)). With 'Mass', M the result is log(det(M\A)). With a loose Tolerance,
%   the trace of log(A) is sampled if that is cheaper than factorising; then A must have
%   no negative eigenvalue, or is factorised after all. CFTRACE(A, 'log') can differ from S
%   by a multiple of 2*pi*i.
%
%   S = CFLOGDET(A, 'NullSpace', 'ignore') leaves the zero eigenvalues out, and so gives
%   the logarithm of the pseudo-determinant.
%
%   [S, INFO] = CFLOGDET(...) also returns the record of CFFUNMV. INFO.route is
%   'factorisation' or 'sampling', unless Method asks for another.
%
%   Example:
%      Q = gallery('poisson', 100);
%      s = cflogdet(Q)  % det(Q) is Inf
%
%   See also CFTRACE, CFDIAG, CFLOGMV.
if nargin < 1
  cfinternal.invalidInput('cflogdet needs a matrix: cflogdet(A).');
end
[s, info] = cfinternal.compute('logDeterminant', A, {}, {}, [], readOptions(varargin, {'Size'}), ...
  nargout > 1);
end
