function options = readOptions(args, extraNames)
%READOPTIONS Check name-value pairs and return them as a struct.
%   Names match in any letter case and by any unique beginning. An empty value selects the
%   default, and has no field. No pairs give []. Java checks the ranges and the names of methods.
if isempty(args)
  options = [];
  return
end
names = [{'Tolerance', 'AbsTol', 'Method', 'Approximant', 'Preconditioner', 'Restart', ...
  'MaxIterations', 'Spectrum', 'Mass', 'Entrywise', 'Cut', 'NullSpace', 'Threads', 'Display'}, extraNames];
% The functions that take no vector have a Size, or for the CF-matrix the option Symmetric.
isLinear = any(strcmp(extraNames, 'Size') | strcmp(extraNames, 'Symmetric'));
listed = [names, repmat({'Normalize'}, 1, double(~isLinear))];
options = struct();
for k = 1:2:numel(args)
  name = matchName(args{k}, [names, {'Normalize'}], listed);
  if k == numel(args)
    cfinternal.invalidInput('The option ''%s'' needs a value.', name);
  elseif isLinear && strcmp(name, 'Normalize')
    if ~isempty(args{k + 1}) && checkValue(name, args{k + 1})
      cfinternal.invalidInput(['Normalize suits neither an operator, which is linear, nor any other call ' ...
        'without a vector. Pass it to cffunmv or cfexpmv.']);
    end
  elseif strcmp(name, 'Mass') && isa(args{k + 1}, 'cfoperator') && ~isempty(args{k + 1})
    options.Mass = args{k + 1};
  elseif ~isempty(args{k + 1})
    options.(name) = checkValue(name, cfinternal.numbersOf(args{k + 1}));
  elseif isfield(options, name)
    options = rmfield(options, name);
  end
end
end

function name = matchName(given, names, listed)
if ~cfinternal.isText(given)
  cfinternal.invalidInput('Expected the name of an option, such as ''Tolerance'', not %s.', ...
    cfinternal.describe(given));
end
given = char(given);
matches = names(strncmpi(given, names, max(1, numel(given))));
if isscalar(given)
  % Programs that were written before these options may shorten others to the same letter.
  matches = setdiff(matches, {'AbsTol', 'NullSpace'}, 'stable');
end
if isempty(matches)
  cfinternal.invalidInput('''%s'' is not an option. The options are %s.', given, strjoin(listed, ', '));
elseif ~isscalar(matches)
  cfinternal.invalidInput('The option ''%s'' is ambiguous: write %s.', given, strjoin(matches, ' or '));
end
name = matches{1};
end

function value = checkValue(name, value)
switch name
  case {'Tolerance', 'AbsTol', 'Resolution'}
    if ~(isnumeric(value) && isscalar(value) && isreal(value))
      cfinternal.invalidInput('%s must be one real number, not %s.', name, cfinternal.describe(value));
    end
    value = full(double(value));
  case {'Method', 'Approximant', 'Preconditioner', 'Cut', 'NullSpace'}
    if ~cfinternal.isText(value)
      cfinternal.invalidInput('%s must be a name, not %s.', name, cfinternal.describe(value));
    end
    value = char(value);
  case {'Restart', 'MaxIterations'}
    if ~(isnumeric(value) && isequal(value, Inf))
      value = checkCount(value, name);
    end
    value = full(double(value));
  case {'Threads', 'Size'}
    value = checkCount(value, name);
  case 'Spectrum'
    if ~(isnumeric(value) && isvector(value))
      cfinternal.invalidInput('Spectrum must be a vector such as [lowest highest], not %s.', ...
        cfinternal.describe(value));
    end
  case 'Mass'
    cfinternal.checkMatrix(value, name);
    cfinternal.checkFinite(value, name);
  case {'Entrywise', 'Normalize'}
    if ~isSwitch(value)
      cfinternal.invalidInput('%s must be true or false, not %s.', name, cfinternal.describe(value));
    end
    value = full(logical(value));
  case 'Display'
    value = checkDisplay(value);
end
end

function level = checkDisplay(value)
if isSwitch(value)
  levels = {'off', 'iter'};
  level = levels{1 + full(value)};
elseif cfinternal.isText(value) && any(strcmpi(value, {'off', 'final', 'iter'}))
  level = lower(char(value));
else
  cfinternal.invalidInput('Display must be ''off'', ''final'', ''iter'', true or false.');
end
end
