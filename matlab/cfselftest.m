function passed = cfselftest()
%CFSELFTEST Check that cfmatrix works in this session.
%   CFSELFTEST compares functions, operators, prepared matrices and fractions with known
%   results, and prints a line for each check. It takes a few seconds. If a check fails, it
%   prints a report to paste into a bug report, and ends with an error.
%
%   PASSED = CFSELFTEST returns true or false instead of raising that error.
%
%   Example:
%      cfselftest
%
%   See also CFFUNMV.
failures = runChecks({'loading Java', @loadsJava, true});
if isempty(failures)
  failures = runChecks(selfTestChecks());
end
if isempty(failures)
  fprintf('All checks passed.\n');
else
  fprintf('\n----- Paste from here into a bug report -----\n%s%s----- up to here -----\n', ...
    describeSession(), [failures{:}]);
end
if nargout > 0
  passed = isempty(failures);
elseif ~isempty(failures)
  error('cfmatrix:selfTest', 'Failed checks: %d. Please send the report above.', numel(failures));
end
end

function yes = loadsJava()
cfinternal.loadJava();
yes = true;
end

function failures = runChecks(checks)
% A paragraph of the report for each check that fails.
failures = {};
for k = 1:size(checks, 1)
  [name, call, expected] = checks{k, :};
  fault = faultOf(call, expected);
  if isempty(fault)
    fprintf('  %-28s ok\n', name);
  else
    fprintf('  %-28s FAILED\n', name);
    failures{end + 1} = sprintf('\n%s: %s\n  %s\n', name, func2str(call), ...
      strrep(fault, newline(), [newline() '  '])); %#ok<AGROW>
  end
end
end

function fault = faultOf(call, expected)
try
  actual = call();
catch failure
  fault = sprintf('error <%s> %s', failure.identifier, failure.message);
  for frame = reshape(failure.stack(1:min(6, end)), 1, [])
    fault = sprintf('%s\nin %s, line %d', fault, frame.name, frame.line);
  end
  return
end
fault = '';
if ~strcmp(class(actual), class(expected)) || ~(ischar(actual) || isequal(size(actual), size(expected)))
  fault = sprintf('gave %s instead of %s', cfinternal.describe(actual), cfinternal.describe(expected));
elseif ~isfloat(expected) && ~isequal(actual, expected)
  fault = sprintf('gave %s instead of %s', num2str(actual), num2str(expected));
elseif isfloat(expected)
  relativeError = norm(actual - expected, 'fro') / norm(expected, 'fro');
  if ~(relativeError <= max(1e-9, eps(class(expected))))
    fault = sprintf('has a relative error of %.2g', relativeError);
  end
end
end

function text = describeSession()
hosts = {'MATLAB', 'Octave'};
facts = {
  'host',     @() [hosts{1 + (exist('OCTAVE_VERSION', 'builtin') > 0)} ' ' version() ' on ' computer()]
  'folder',   @() fileparts(which('cfselftest'))
  'Java',     @() version('-java')
  'heap',     @() sprintf('%.0f MB', double(javaMethod('maxMemory', javaMethod('getRuntime', 'java.lang.Runtime'))) / 2^20)
  'cfmatrix', @() char(javaMethod('getImplementationVersion', javaMethod('getPackage', probeClass())))
  'jar',      @() char(javaMethod('toString', javaMethod('getCodeSource', javaMethod('getProtectionDomain', probeClass()))))
  };
text = '';
for k = 1:size(facts, 1)
  try
    fact = feval(facts{k, 2});
  catch
    fact = 'unknown';
  end
  text = [text, sprintf('%-9s %s\n', facts{k, 1}, fact)]; %#ok<AGROW>
end
end

function type = probeClass()
type = javaMethod('getClass', javaObject('org.cfmatrix.bridge.HostOptions'));
end
