function tests = test_session()
% The session is as the user left it. The first case must make the first call.
tests = localfunctions();
end

function testVariablesSurviveLoadingTheJar()
% Octave's javaaddpath is harmless, so a stand-in clears what MATLAB's clears.
folder = tempname();
mkdir(folder);
file = fopen(fullfile(folder, 'javaaddpath.m'), 'w');
fputs(file, ["function javaaddpath(jar)\n" ...
  "javaMethod('addClassPath', 'org.octave.ClassHelper', jar, false);\n" ...
  "setappdata(0, 'cleared', true); clear('-global'); evalin('base', 'clear');\nend\n"]);
fclose(file);
warning('off', 'Octave:shadowed-function', 'local');
addpath(folder);
evalin('base', 'global linked; linked = 1; jar = {2}; ans = 3;');
setUnlinkedGlobal();
before = evalin('base', 'who');
assignin('base', 'ans', 3);

y = assertWarning('cfmatrix:globalsUnlinked', @() cfexpmv(1, 1));
rmpath(folder);
delete(fullfile(folder, 'javaaddpath.m'));
rmdir(folder);

assertClose(y, exp(1));
assert(getappdata(0, 'cleared'));
assert(evalin('base', '{linked, isglobal(''linked''), jar, ans}'), {1, true, {2}, 3});
assert(evalin('base', 'who'), before);
global unlinked
assert(unlinked, 4);
end

function testGlobalsOfThePromptNeedNoWarning()
[status, output] = inNewOctave( ...
  ['function javaaddpath(jar), javaMethod(''addClassPath'', ''org.octave.ClassHelper'', jar, false); ' ...
   'clear(''-global''); evalin(''base'', ''clear''); end; global g; g = 4; cfexpmv(1, 1); printf(''%d'', g);']);
assert({status, output}, {0, '4'});
end

function setUnlinkedGlobal()
global unlinked
unlinked = 4;
end

function testInputsAndRandomStateAreUntouched()
A = gallery('poisson', 10);
v = rand(100, 2);
copies = {A + 0, v + 0, rand('state'), randn('state'), warning()};
cfsqrtmv(A, v, 'Mass', A + speye(100));
cfexpmv(@(x) -A * x, v);
cffunmv(-A, v, 'exp', 20);
cflogm(A) * v;
assert(isequal({A, v, rand('state'), randn('state'), warning()}, copies));
end

function testNothingIsPrinted()
[status, output] = inNewOctave( ...
  'A = gallery(''poisson'', 9); cffunmv(-A, ones(81, 1), ''exp'', 20); cflogmv(A, ones(81, 1));');
assert({status, output}, {0, ''});
end

function testNoVariableAppears()
[status, output] = inNewOctave( ...
  'y = cfexpmv(1, 1); printf(''%s '', who(){:}, getenv(''JAVA_TOOL_OPTIONS''));');
assert({status, strtrim(output)}, {0, 'y'});
end

function testTheUsersCollectorWins()
code = 'printf(''<%.6f>'', cfexpmv(1, 1));';
for variable = {'JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS'}
  [status, output] = inNewOctave(code, ['env ' variable{1} '=-XX:+UseParallelGC']);
  assert({status, regexp(output, '<.*>', 'match', 'once')}, {0, '<2.718282>'});
end
[folder, remove] = temporaryFolder();
copyfile(fullfile(fileparts(which('usejava')), 'octave.jar'), folder);
writeFile(fullfile(folder, 'java.opts'), '-XX:+UseParallelGC');
[status, output] = inNewOctave(code, ['env OCTAVE_JAVA_DIR=' folder]);
assert({status, output}, {0, '<2.718282>'});
end

function testDenseSolvesStillWork()
% With Java's default stack size, OpenBLAS crashes here.
[status, output] = inNewOctave( ...
  'cfexpmv(1, 1); inv(rand(100)); inv(rand(1500) + 1i); fputs(stderr, ''alive'');');
assert({status, output}, {0, 'alive'});
end

function testFindsJavaWithoutJavaHome()
[status, output] = inNewOctave( ...
  'printf(''%.6f<%s>'', cfexpmv(1, 1), getenv(''JAVA_HOME''));', 'env -u JAVA_HOME');
assert({status, output}, {0, '2.718282<>'});
end

function testFindsTheHomeOfJava8()
% Its launcher is in jre/bin. The stand-in shows where Octave is told to look.
[folder, remove] = temporaryFolder();
launcher = fullfile(folder, 'jre', 'bin', 'java');
mkdir(fileparts(launcher));
writeFile(launcher, '');
assert(system(sprintf('chmod +x "%s"', launcher)), 0);
[~, output] = inNewOctave( ...
  ['function yes = usejava(~), yes = false; printf(''<%s>'', getenv(''JAVA_HOME'')); end; ' ...
   'try, cfexpmv(1, 1); end'], sprintf('env -u JAVA_HOME PATH="%s:$PATH"', fileparts(launcher)));
assertContains(output, ['<' canonicalize_file_name(folder) '>']);
end

function testWithoutJava()
% Some builds of Octave find a Java whatever JAVA_HOME says, so usejava is replaced.
assertContains(noJavaMessage('function yes = usejava(~), yes = false; end;'), ...
  'JAVA_HOME', 'R2026b', '"MATLAB Support for OpenJDK"', 'R2017b');
end

function testOctave11IsKeptFromJava8()
assertContains(noJavaMessage(['function v = version(varargin), ' ...
  'v = {''11.3.0'', ''Java 1.8.0_472''}{1 + nargin}; end;']), 'Octave 11 crashes', 'JAVA_HOME');
end

function testWithoutTheJar()
[toolbox, remove] = toolboxWithoutJar();
assertContains(noJavaMessage('', toolbox), 'mvn package');
end

function testDamagedJar()
[toolbox, remove] = toolboxWithoutJar();
jar = fullfile(toolbox, 'cfmatrix.jar');
writeFile(jar, fileread(builtJar())(1:1e5));
assertContains(noJavaMessage('', toolbox), jar, 'java.util.zip.ZipException');
end

function testJarForALaterJava()
[toolbox, remove] = toolboxWithoutJar();
name = 'org/cfmatrix/bridge/HostOptions.class';
bytes = fileread(fullfile(checkoutFolder(), 'target', 'classes', name));
bytes(8) = 127; % The version of the class file.
archive = javaObject('java.util.zip.ZipOutputStream', ...
  javaObject('java.io.FileOutputStream', fullfile(toolbox, 'cfmatrix.jar')));
archive.putNextEntry(javaObject('java.util.zip.ZipEntry', name));
archive.write(typecast(uint8(bytes), 'int8'), 0, numel(bytes));
archive.close();
assertContains(noJavaMessage('', toolbox), ...
  'UnsupportedClassVersionError', version('-java'), 'R2017b');
end

function testClassPathThatCannotBeChanged()
assertContains(noJavaMessage('function javaaddpath(~), error(''It is locked.''); end;'), ...
  'cfmatrix.jar: It is locked.');
end

function testSoundJarThatTheHostDoesNotTakeUp()
% So it is in MATLAB while Java objects are alive.
message = noJavaMessage('function javaaddpath(~), end;');
assertContains(message, 'The jar is sound', 'clear java');
assert(isempty(strfind(message, 'build')), '%s', message);
end

function testStaticPathSparesJavaaddpath()
% In MATLAB, that is how persistent variables survive.
[folder, remove] = temporaryFolder();
writeFile(fullfile(folder, 'javaclasspath.txt'), [builtJar() "\n"]);
[status, output] = inNewOctave( ...
  'function javaaddpath(~), error(''called''); end; printf(''%.6f'', cfexpmv(1, 1));', ...
  sprintf('cd "%s" &&', folder));
assert({status, output}, {0, '2.718282'});
end

function message = noJavaMessage(standIns, toolbox)
if nargin < 2
  toolbox = fullfile(checkoutFolder(), 'matlab');
end
[status, output] = inNewOctave( ...
  [standIns ' try, cfexpm(1); catch e, printf(''%s %s'', e.identifier, e.message); end'], '', toolbox);
[identifier, message] = strtok(output);
assert(status == 0 && strcmp(identifier, 'cfmatrix:noJava'), 'Octave printed: %s', output);
end

function assertContains(text, varargin)
for part = varargin
  assert(any(strfind(text, part{1})), 'Expected "%s" in: %s', part{1}, text);
end
end

function jar = builtJar()
jar = fullfile(checkoutFolder(), 'target', 'cfmatrix.jar');
end

function [toolbox, remove] = toolboxWithoutJar()
[folder, remove] = temporaryFolder();
toolbox = fullfile(folder, 'matlab');
copyfile(fullfile(checkoutFolder(), 'matlab'), toolbox);
end

function [folder, remove] = temporaryFolder()
folder = tempname();
mkdir(folder);
remove = onCleanup(@() system(sprintf('rm -r "%s"', folder)));
end

function writeFile(name, bytes)
file = fopen(name, 'w');
fwrite(file, bytes);
fclose(file);
end
