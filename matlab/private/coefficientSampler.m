function sampler = coefficientSampler(c, m, first, last)
%COEFFICIENTSAMPLER A handle that gives the M values of C for each of a column of times in turn.
%   Calls with single times define C. They are slow, so a row or a column of times takes their place
%   if C is elementwise and that gives the same between FIRST and LAST.
sampler = @(t) reshape(oneByOne(c, t, m), [], 1);
if first == last || ~isElementwise(c)
  return
end
times = first + (last - first) * ((1:10000).' - 0.5) / 10000;
known = cfinternal.newSampler(c);
for form = fliplr(known.forms)
  for call = {form{1}, @(t) form{1}(t.').'}
    % An outer product of all the times would fill the memory.
    few = times(1:min(end, 2 * m));
    if numel(attempt(call{1}, few)) > m * numel(few)
      continue
    end
    varies = layoutOf(attempt(call{1}, times), c, times, m);
    if ~isempty(varies)
      sampler = @(t) reshape(together(call{1}, varies, c, t), [], 1);
      return
    end
  end
end
end

function yes = isElementwise(x)
% Code that reduces many times to one value, as ALL does, could hide a pulse from any check of values.
% So only a formula of known functions passes, and data that hold no other code.
if isstruct(x)
  x = struct2cell(x);
end
if iscell(x)
  yes = all(cellfun(@isElementwise, x(:)));
  return
elseif ~isa(x, 'function_handle')
  yes = isnumeric(x) || islogical(x) || ischar(x);
  return
end
known = regexp(['pi i j Inf eps true false exp expm1 log log1p log2 log10 sqrt power nthroot hypot abs sign ' ...
  'real imag conj angle complex double single floor ceil round fix mod rem min max and or not xor sin cos ' ...
  'tan sec sind cosd asin acos atan atan2 sinh cosh tanh sech asinh acosh atanh sinc erf erfc gamma ' ...
  'besselj besseli heaviside polyval ppval interp1 spline pchip'], '\w+', 'match');
text = regexprep(func2str(x), '([,(] *)(''\w*''|"\w*")', '$1 0');
parameters = regexp(regexp(text, '^@\([^)]*', 'match', 'once'), '\w+', 'match');
captured = cfinternal.capturedBy(x);
names = regexp(text, '(?<![\w.])[A-Za-z]\w*', 'match');
indexed = regexp(text, '(?<![\w.])\w+(?= *\()', 'match');
yes = all(ismember(names, [known, parameters, fieldnames(captured).'])) && isElementwise(captured) && ...
  ~any(ismember(parameters, indexed)) && isempty(regexp(text, '&&|\|\||:|\<(min|max)\>(?! *\()', 'once'));
before = '';
while yes && ~strcmp(text, before)
  % MIN and MAX need two arguments. Brackets are removed from the inside out.
  yes = isempty(regexp(text, '\<(min|max) *\([^,()\[\]]*(,[^,()\[\]]*,[^()\[\]]*)?\)', 'once'));
  before = text;
  text = regexprep(text, '\([^()\[\]]*\)|\[[^()\[\]]*\]', '#');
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
