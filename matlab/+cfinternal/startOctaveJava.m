function startOctaveJava()
%STARTOCTAVEJAVA Start Java in Octave on Unix, with what it needs. A running Java is left as it is.
%   The environment is changed only for the moment of the start.
if isempty(getenv('JAVA_TOOL_OPTIONS'))
  restoreErrors = silenceErrorStream(); %#ok<NASGU> Java would announce the options there.
end
% The user's options come last, and win.
restoreOptions = setForNow('JAVA_TOOL_OPTIONS', [ownOptions() ' ' getenv('JAVA_TOOL_OPTIONS')]); %#ok<NASGU>
if ~usejava('jvm') && isempty(getenv('JAVA_HOME'))
  % Octave looks only in JAVA_HOME, and where Java was on the machine that built Octave.
  [status, launcher] = system('readlink -f "$(command -v java)" 2>/dev/null');
  if status == 0
    % Java 8 has its launcher in jre/bin, and Octave wants the folder above jre.
    folder = regexprep(strtrim(launcher), '(/jre)?/bin/java$', '');
    restoreHome = setForNow('JAVA_HOME', folder); %#ok<NASGU>
    usejava('jvm');
  end
end
% Once it has freed a large block, the C library stops giving smaller ones back to the system.
% Otherwise half the time of each hand-over of a matrix goes to page faults.
block = zeros(1e6, 1); %#ok<NASGU>
if strncmp(version(), '11.', 3) && usejava('jvm') && strncmp(version('-java'), 'Java 1.8', 8)
  error('cfmatrix:noJava', '%s', ['On Java 8, Octave 11 crashes when a Java method returns an object. ' ...
    'Set the environment variable JAVA_HOME to the folder of a later Java, and restart Octave.']);
end
end

function options = ownOptions()
% Java cuts the stack of Octave's own thread down to -Xss. At the default of 1 MB, a later dense
% A\b overflows it in OpenBLAS, and the session crashes.
options = '-Xss8m';
% Huge pages make scattered reads and fresh memory cheaper, and Linux may grant them only on request.
setting = '/sys/kernel/mm/transparent_hugepage/enabled';
if exist(setting, 'file') && ~isempty(regexp(fileread(setting), '\[madvise\]', 'once'))
  options = [options ' -XX:+UseTransparentHugePages'];
end
% A script's first seconds go to code that waits for the compiler. So that starts sooner, and
% inlines less. An option that some Java lacks must not end the session.
options = [options ' -XX:+IgnoreUnrecognizedVMOptions -XX:Tier3BackEdgeThreshold=4000' ...
  ' -XX:Tier3MinInvocationThreshold=16 -XX:Tier3CompileThreshold=1000' ...
  ' -XX:MaxInlineLevel=6 -XX:FreqInlineSize=60 -XX:InlineSmallCode=600'];
% This collector needs the least code and fresh memory. Naming a second one would end the session.
% By default it leaves some garbage in place, which the checks of the heap would count as in use.
if ~hasUserOptions()
  options = [options ' -XX:+UseSerialGC -XX:MarkSweepDeadRatio=0'];
end
end

function yes = hasUserOptions()
yes = ~isempty([getenv('JAVA_TOOL_OPTIONS'), getenv('_JAVA_OPTIONS'), getenv('OCTAVE_JAVA_DIR')]) || ...
  exist(fullfile(fileparts(which('usejava')), 'java.opts'), 'file');
end

function restore = setForNow(name, value)
before = getenv(name);
if isempty(before)
  restore = onCleanup(@() unsetenv(name)); % Octave only
else
  restore = onCleanup(@() setenv(name, before));
end
setenv(name, value);
end

function restore = silenceErrorStream()
errorStream = 2;
original = fopen('/dev/null', 'w');
nowhere = fopen('/dev/null', 'w');
dup2(errorStream, original); % Octave only
restore = onCleanup(@() [dup2(original, errorStream), fclose(original)]); % Octave only
dup2(nowhere, errorStream); % Octave only
fclose(nowhere);
end
