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

y = cfexpmv(1, 1);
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

function testWithoutJava()
% Some builds of Octave find a Java whatever JAVA_HOME says, so usejava is replaced.
[~, output] = inNewOctave( ...
  ['function yes = usejava(~), yes = false; end; ' ...
   'try, cfexpmv(1, 1); catch e, printf(''%s %s'', e.identifier, e.message); end']);
assert(regexp(output, '^cfmatrix:noJava .*JAVA_HOME'), 1);
end

function testWithoutTheJar()
folder = tempname();
mkdir(folder);
copyfile(fullfile(checkoutFolder(), 'matlab'), fullfile(folder, 'matlab'));
[~, output] = inNewOctave( ...
  'try, cfexpm(1); catch e, printf(''%s %s'', e.identifier, e.message); end', '', ...
  fullfile(folder, 'matlab'));
confirm_recursive_rmdir(false, 'local');
rmdir(folder, 's');
assert(regexp(output, '^cfmatrix:noJava .*mvn package'), 1);
end
