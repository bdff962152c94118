function [r, p, k, condition] = cfresidue(varargin)
%CFRESIDUE Partial fractions of a continued fraction, from the eigenvalues of its pencil.
%   [R, P, K] = CFRESIDUE(G) returns residues, poles and the polynomial part of a
%   CFFRACTION in the layout of RESIDUE:
%
%      g(z) = R(1)/(z - P(1)) + ... + R(end)/(z - P(end)) + POLYVAL(K, z)
%
%   A pole of multiplicity m stands m times in a row, with the residues of the powers
%   1/(z - p), ..., 1/(z - p)^m. CFRESIDUE(FN, N) and CFRESIDUE(A, FN, N, ...) take the
%   fraction that CFPENCIL takes.
%
%   [R, P, K, CONDITION] = CFRESIDUE(...) also returns a function. CONDITION(Z) is the
%   factor by which the partial fractions magnify rounding on the points Z: their error
%   there is about CONDITION(Z)*EPS times the largest value. It can be huge where the
%   continued fraction is harmless. Without CONDITION, there is a warning if the partial
%   fractions keep no digit near 0.
%
%   The pencil may have up to 600 rows. Poles closer than rounding can separate are reported as one.
%   Where CONDITION is near 1e14, the poles themselves are wrong.
%
%   Example:
%      [r, p, k, condition] = cfresidue('exp', 20);
%      max(abs(r))
%      condition(linspace(-8, 0))
%
%   See also CFPENCIL, CFFRACTION, RESIDUE.
try
  expansion = cfinternal.callJava('partialFractions', javaCfMatrix(varargin, 'cfresidue(''exp'', 20)'));
catch failure
  cfinternal.raiseJavaError(failure);
end
both = fetchTable('polesAndResidues', expansion);
p = both(:, 1);
r = both(:, 2);
k = flipud(fetchTable('polynomialPart', expansion)).';
condition = @(z) conditionOn(expansion, z);
if nargout < 4 && any(p) && conditionOn(expansion, min(abs(p(p ~= 0))) / 64 * exp(1i * (1:6))) > 3e13
  warning('cfmatrix:notConverged', ['The partial fractions cancel to no correct digit between ' ...
    '0 and the poles, so the poles and residues may be wrong. Use a shorter fraction.']);
end
end

function factor = conditionOn(expansion, z)
if ~isnumeric(z) || isempty(z)
  cfinternal.invalidInput('z must hold one point or more, but it is %s.', cfinternal.describe(z));
end
factor = callFraction('condition', expansion, cfinternal.sendColumns(z(:), 'z'));
end
