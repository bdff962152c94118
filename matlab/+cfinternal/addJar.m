function addJar(jar)
%ADDJAR Extend the Java class path, and keep the user's variables.
%   MATLAB's JAVAADDPATH clears the base workspace and the global variables, which are put back.
%   It also clears persistent variables, and the links of running functions to the globals, which
%   cannot be. A jar on the static path is never added.
try
  lastAnswer = {evalin('base', 'ans')};
catch
  lastAnswer = {};
end
globalNames = who('global');
globalValues = cellfun(@readGlobal, globalNames, 'UniformOutput', false);
base = evalin('base', 'whos');
baseValues = cell(size(base));
for k = 1:numel(base)
  baseValues{k} = evalin('base', base(k).name);
end

javaaddpath(jar);

clearedGlobals = setdiff(globalNames, who('global'));
for k = 1:numel(globalNames)
  writeGlobal(globalNames{k}, globalValues{k});
end
survivors = evalin('base', 'who');
for k = 1:numel(base)
  if any(strcmp(base(k).name, survivors))
    continue
  elseif base(k).global
    evalin('base', ['global ' base(k).name]);
  else
    assignin('base', base(k).name, baseValues{k});
  end
end
% In Octave, the queries above have set it.
if isempty(lastAnswer)
  evalin('base', 'clear ans');
else
  assignin('base', 'ans', lastAnswer{1});
end
if ~isempty(clearedGlobals) && isCalledFromUserCode()
  warning('cfmatrix:globalsUnlinked', ['Loading cfmatrix.jar has cleared the global variables %s. Their ' ...
    'values are back, but a function that is running must declare them again. To avoid this, call ' ...
    'cfexpmv(1, 1) before that function, or put %s on the static class path.'], ...
    strjoin(clearedGlobals(:).', ', '), jar);
end
end

function yes = isCalledFromUserCode()
toolbox = [fileparts(fileparts(mfilename('fullpath'))) filesep()];
frames = dbstack('-completenames');
yes = ~all(strncmp({frames.file}, toolbox, numel(toolbox)));
end

% These two have no variables of their own that a global's name could clash with.

function varargout = readGlobal(varargin)
eval(['global ' varargin{1}]);
varargout = {eval(varargin{1})};
end

function writeGlobal(varargin)
eval(['global ' varargin{1}]);
eval([varargin{1} ' = varargin{2};']);
end
