function sampler = newSampler(fn)
%NEWSAMPLER The state with which SAMPLEFUNCTION takes the values of a function handle.
%   Calls with single numbers define FN. They are slow, so FORMS lists the handles that may stand in
%   for them on a column: FN itself, and FN with the operators *, / and ^ made elementwise.
forms = {};
if takesOrderOfDerivative(fn)
  withOrder = fn;
  fn = @(z) withOrder(z, 0);
  given = withOrder;
else
  given = fn;
end
if exist('OCTAVE_VERSION', 'builtin') || ~mayBranch(given)
  forms = [{fn}, elementwise(given)];
end
sampler = struct('fn', fn, 'forms', {forms}, 'agreements', 0, 'failure', []);
end

function yes = takesOrderOfDerivative(fn)
% FUNM calls fn(x, k) for the k-th derivative. A named function may not need its second argument.
yes = false;
try
  yes = nargin(fn) == 2;
  if yes && ~isAnonymous(fn)
    fn(1);
    yes = false;
  end
catch
  % Either NARGIN does not know a built-in function, or the second argument is needed.
end
end

function yes = isAnonymous(fn)
yes = strncmp(func2str(fn), '@(', 2);
end

function forms = elementwise(fn)
forms = {};
text = regexprep(func2str(fn), '(?<![.])([*/^])', ' .$1');
if isAnonymous(fn) && ~strcmp(text, func2str(fn))
  captured = cfinternal.capturedBy(fn);
  values = struct2cell(captured);
  try
    make = str2func(['@(' strjoin(fieldnames(captured).', ', ') ') ' text]);
    form = make(values{:});
    orders = repmat({0}, 1, nargin(form) == 2);
    forms = {@(z) form(z, orders{:})};
  catch
    % The single calls remain.
  end
end
end

function yes = mayBranch(fn)
% MATLAB takes "if" on a column without a word, so only its own functions get one.
captured = cfinternal.capturedBy(fn);
text = func2str(fn);
names = regexp(text, '(?<![\w.])[A-Za-z]\w*', 'match');
parameters = regexp(regexp(text, '^@\([^)]*', 'match', 'once'), '\w+', 'match');
yes = false;
for name = names(~ismember(names, parameters))
  if isfield(captured, name{1})
    value = captured.(name{1});
    yes = yes || ~(isnumeric(value) || islogical(value) || isa(value, 'function_handle')) || ...
      (isa(value, 'function_handle') && mayBranch(value));
  else
    yes = yes || (~exist(name{1}, 'builtin') && ~strncmp(which(name{1}), matlabroot(), numel(matlabroot())));
  end
end
end
