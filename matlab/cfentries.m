function [F, info] = cfentries(A, fn, S, varargin)
%CFENTRIES Chosen entries of a matrix function, without forming f(A).
%   F = CFENTRIES(A, FN, S) returns a sparse matrix that holds f(A) wherever S is not
%   zero. FN is a function as for CFFUNMV. A large sparse A takes a factorisation and a
%   selected inversion for each pole of a fraction for f, so the entries on the pattern of
%   A cost little more than its diagonal. Entries far from that pattern add fill. Few
%   columns of S take one product with f(A) each; 'inv' then factorises A if the entries are
%   too small beside their columns. A handle FN at a small A takes its eigenvectors, or a
%   product for each column if they are ill conditioned.
%
%   F = CFENTRIES(A, FN) takes the pattern of A. CFENTRIES(A, 'inv', A.').' is the
%   gradient of log(det(A)) with respect to the nonzero entries of A.
%
%   F = CFENTRIES(A, FN, S, N) uses a fraction of length at most N.
%
%   [F, INFO] = CFENTRIES(A, FN, S, NAME, VALUE) takes the options and returns the record
%   of CFDIAG. Tolerance is for the Frobenius norm of F, or with Entrywise for each entry.
%   Nothing is sampled. F is double, as sparse matrices are.
%
%   Example:
%      Q = gallery('poisson', 50) + 0.01 * speye(2500);
%      C = cfentries(Q, 'inv', Q);   % the covariances between neighbours
%
%   See also CFDIAG, CFFORM, CFLOGDET.
if nargin < 2
  cfinternal.invalidInput('cfentries needs a matrix and a function: cfentries(A, ''inv'', S).');
elseif nargin < 3
  S = A;
elseif cfinternal.isText(S)
  varargin = [{S}, varargin];
  S = A;
end
options = readDegreeAndOptions(varargin, {'Size'});
if isa(A, 'function_handle') && isa(S, 'function_handle')
  cfinternal.invalidInput('A is a function handle, so a pattern is needed: cfentries(A, fn, S).');
elseif isa(A, 'function_handle') && ~isfield(options, 'Size')
  options(1).Size = size(S, 1);
end
S = patternOf(S, 'S', cfinternal.orderOf(A, options));
[f, options] = cfinternal.javaFunction(fn, options);
[entries, info] = cfinternal.compute('entries', A, {S}, {'S'}, f, options, nargout > 1);
F = onPattern(S, entries);
end
