function [y, info] = addShift(call, reduced, identity, sizeOf)
%ADDSHIFT A quantity that is linear in SCALE * f(A) + SHIFT * I, for a result of REDUCEFUNCTION.
%   [Y, INFO] = CALL(OPTIONS) gives it for f(A), and IDENTITY is its value for I. Where the two terms
%   cancel, f(A) gets more digits. The sum meets the tolerance relative to SIZEOF(Y), or this warns.
cheapest = 1e-13;
options = reduced.options;
tolerance = defaultTolerance();
if isfield(options, 'Tolerance')
  tolerance = options.Tolerance;
end
constant = reduced.shift * identity;
for pass = 1:2
  [term, info] = call(options);
  y = reduced.scale * term + constant;
  miss = (info.errorEstimate + eps) * abs(reduced.scale) * sizeOf(term) + reduced.rounding * columnNorms(constant);
  effect = max([0, miss ./ max(sizeOf(y), realmin)]);
  if effect <= tolerance || ~info.converged || info.errorEstimate <= cheapest
    break
  end
  options(1).Tolerance = max(info.errorEstimate * tolerance / effect / 4, cheapest);
end
info.errorEstimate = effect;
if info.converged && effect > tolerance
  info.converged = false;
  info.message = sprintf(['The logarithm of the scalar factor of an operator cancels with that of the ' ...
    'rest. The estimated error %.2g misses the relative tolerance %.2g: raise Tolerance.'], effect, tolerance);
  warning('cfmatrix:notConverged', '%s', info.message);
end
end
