function [G, info] = cfgradient(A, u, v, fn, varargin)
%CFGRADIENT Derivative of u'*f(A)*v with respect to every entry of A.
%   G = CFGRADIENT(A, U, V, FN) returns a sparse matrix with the pattern of A. G(I, J) is
%   the derivative of U'*f(A)*V with respect to A(I, J), with all other entries fixed. FN is
%   a function as for CFFUNMV. If A is full, so is G, and it has every entry.
%
%   The cost does not depend on the number of entries: as a rule it is that of 2 to 20
%   products f(A)*V. A likelihood of a Markov chain is cheapest if each column of U and of V
%   has one sign. A gradient far smaller than U and V suggest takes two or three such passes.
%   A handle FN at an A that is not Hermitian can take a product for each row, if no
%   fraction follows it.
%
%   For several columns, G belongs to the sum of U(:, K)'*f(A)*V(:, K). For expm(T*A),
%   pass T*A and multiply G by T.
%
%   Nothing is conjugated: a small change D of A changes the form by sum(sum(G .* D)),
%   also for complex data. The real part of the form rises fastest along conj(G).
%
%   [G, INFO] = CFGRADIENT(..., NAME, VALUE) takes the options and returns the record that
%   CFFUNMV describes. Tolerance is for the Frobenius norm of G. Mass stays fixed. One
%   further option is
%
%      Pattern   G has an entry wherever this matrix is not zero (A). Use it where an
%                entry of a sparse A may become zero.
%
%   Example:
%      Q = sprand(500, 500, 0.02);
%      Q = Q - diag(sum(Q, 2));
%      G = cfgradient(Q, eye(500, 1), (1:500)', 'exp');   % of the mean state at time 1
%
%   See also CFFORM, CFFRECHETMV, CFENTRIES.
if nargin < 4
  cfinternal.invalidInput(['cfgradient needs a matrix, two vectors and a function: ' ...
    'cfgradient(A, u, v, ''exp'').']);
elseif isa(A, 'function_handle')
  cfinternal.invalidInput('A gradient needs the entries of A. Pass a matrix, not a function handle.');
end
options = readOptions(varargin, {'Pattern'});
n = cfinternal.orderOf(A, options);
cfinternal.checkColumns(u, 'u', n);
cfinternal.checkColumns(v, 'v', n);
if size(u, 2) ~= size(v, 2)
  cfinternal.invalidInput('u has %d columns and v has %d. Make them equal.', size(u, 2), size(v, 2));
end
isFull = ~isfield(options, 'Pattern') && ~isa(A, 'cfprepare') && ~issparse(A);
if isfield(options, 'Pattern')
  S = patternOf(options.Pattern, 'Pattern', n);
  options = rmfield(options, 'Pattern');
elseif isFull
  S = sparse(true(n));
else
  S = patternOf(A, 'A', n);
end
if isempty(v)
  [entries, info] = cfinternal.emptyResult(nnz(S), 1, options, n);
else
  [f, options] = cfinternal.javaFunction(fn, options);
  [entries, info] = cfinternal.compute('gradient', A, {u, v, S}, {'u', 'v', 'S'}, f, options, nargout > 1);
end
if isFull
  G = reshape(entries, n, n);
else
  G = onPattern(S, entries);
end
end
