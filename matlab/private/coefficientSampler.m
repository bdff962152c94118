function sampler = coefficientSampler(c, m, first, last)
%COEFFICIENTSAMPLER A handle that gives the M values of C for each of a column of times in turn.
%   Calls with single times define C. They are slow, so a row or a column of times takes their place
%   if that gives the same between FIRST and LAST.
sampler = @(t) reshape(oneByOne(c, t, m), [], 1);
if first == last || ~isempty(regexp(func2str(c), '\<(all|any|norm|isequal)\>', 'once'))
  % These take many times for one, and could hide a pulse from the check.
  return
end
times = first + (last - first) * ((1:10000).' - 0.5) / 10000;
known = cfinternal.newSampler(c);
for form = known.forms
  for call = {form{1}, @(t) form{1}(t.').'}
    varies = layoutOf(attempt(call{1}, times), c, times, m);
    if ~isempty(varies)
      sampler = @(t) reshape(together(call{1}, varies, c, t), [], 1);
      return
    end
  end
end
end

function varies = layoutOf(list, c, times, m)
% [1, sin(t)] repeats only some of its entries for each time. Empty unless just one choice agrees
% with single calls.
varies = [];
count = (numel(list) - m) / (numel(times) - 1);
if ~any(count == 1:m) || prod((m - count + 1:m) ./ (1:count)) > 100
  return
end
choices = nchoosek(1:m, count);
for k = 1:size(choices, 1)
  own = false(m, 1);
  own(choices(k, :)) = true;
  values = spread(list, own, numel(times));
  [~, highest] = max(abs(values), [], 2);
  [~, lowest] = min(abs(values), [], 2);
  chosen = [highest; lowest; round(linspace(1, numel(times), 24)).'];
  singly = oneByOne(c, times(chosen), m);
  if all(all(abs(values(:, chosen) - singly) <= 1e-14 * abs(singly)))
    if ~isempty(varies)
      varies = [];
      return
    end
    varies = own;
  end
end
end

function values = spread(list, varies, count)
lengths = 1 + (count - 1) * varies;
places = cumsum(lengths) - lengths + 1 + varies * (0:count - 1);
values = reshape(list(places), size(places));
end

function values = together(call, varies, c, times)
list = attempt(call, times);
if numel(list) == numel(varies) + sum(varies) * (numel(times) - 1)
  values = spread(list, varies, numel(times));
else
  values = oneByOne(c, times, numel(varies));
end
end

function list = attempt(call, times)
try
  list = full(double(reshape(cfinternal.callWithColumn(call, times), [], 1)));
catch
  list = [];
end
end

function values = oneByOne(c, times, m)
values = arrayfun(c, times, 'UniformOutput', false);
wrong = find(cellfun('prodofsize', values) ~= m | ~(cellfun(@isnumeric, values) | cellfun('islogical', values)), 1);
if ~isempty(wrong)
  cfinternal.invalidInput('c(%g) is %s. It must be %d numbers, one for each matrix.', times(wrong), ...
    cfinternal.describe(values{wrong}), m);
end
if ~all(cellfun('isclass', values, 'double') & cellfun('size', values, 1) == size(values{1}, 1))
  values = cellfun(@(x) double(x(:)), values, 'UniformOutput', false);
end
values = full(reshape([values{:}], m, []));
end
