function [values, sampler] = sampleFunction(sampler, z)
%SAMPLEFUNCTION The values of the caller's function handle at a column of points.
%   SAMPLER comes from NEWSAMPLER, and returns with what has been learnt. A value is NaN where the
%   handle raises an error, since the points reach beyond the spectrum; SAMPLER.failure is the last.
if ~isreal(z) && any(imag(z) == 0)
  % Octave orders complex numbers by their moduli, so a real one must arrive as such.
  onAxis = imag(z) == 0;
  values = zeros(size(z));
  [values(onAxis), sampler] = cfinternal.sampleFunction(sampler, real(z(onAxis)));
  [values(~onAxis), sampler] = cfinternal.sampleFunction(sampler, z(~onAxis));
  return
end
checks = 48;
if numel(z) <= checks
  [values, sampler] = oneByOne(sampler, z);
  return
end
while ~isempty(sampler.forms)
  values = attempt(@() cfinternal.callWithColumn(sampler.forms{1}, z), z);
  if ~isempty(values) && sampler.agreements >= 4 * checks
    return
  end
  % An error takes long, so few points have to tell whose it was.
  chosen = round(linspace(1, numel(z), checks / (1 + 5 * isempty(values)))).';
  [singly, sampler, failures] = oneByOne(sampler, z(chosen));
  if ~isempty(values) && agree(values(chosen), singly)
    % A constant shows nothing.
    sampler.agreements = sampler.agreements + checks * any(singly ~= singly(1) & ~isnan(singly));
    return
  elseif failures == numel(chosen)
    values = NaN(size(z));
    return
  elseif isempty(values) && (failures > 0 || sampler.agreements > 0)
    % Some points spoil the column.
    half = floor(numel(z) / 2);
    values = zeros(size(z));
    [values(1:half), sampler] = cfinternal.sampleFunction(sampler, z(1:half));
    [values(half + 1:end), sampler] = cfinternal.sampleFunction(sampler, z(half + 1:end));
    return
  end
  sampler.forms(1) = [];
  sampler.agreements = 0;
end
[values, sampler] = oneByOne(sampler, z);
end

function yes = agree(together, singly)
yes = all(abs(together - singly) <= 1e-12 * abs(singly) | (~isfinite(together) & ~isfinite(singly)));
end

function values = attempt(call, z)
% What CALL returns if that is one number for each point, and else [].
try
  values = call();
catch
  values = [];
end
if (isnumeric(values) || islogical(values)) && iscolumn(values) && numel(values) == numel(z)
  values = full(double(values));
else
  values = [];
end
end

function [values, sampler, failures] = oneByOne(sampler, z)
fn = sampler.fn;
failures = 0;
values = attempt(@() arrayfun(fn, z), z);
if ~isempty(values)
  return
end
values = NaN(size(z));
for k = 1:numel(z)
  try
    value = fn(z(k));
  catch caught
    sampler.failure = caught;
    failures = failures + 1;
    continue
  end
  if ~(isscalar(value) && (isnumeric(value) || islogical(value)))
    cfinternal.invalidInput( ...
      'fn must return one number for each number that it is given, but it returned %s.', ...
      cfinternal.describe(value));
  end
  values(k) = double(value);
end
end
