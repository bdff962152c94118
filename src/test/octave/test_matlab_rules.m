function tests = test_matlab_rules()
% Where MATLAB's documented rules differ from Octave's, stand-ins play MATLAB's part.
tests = localfunctions();
end

function remove = standIn(name, varargin)
% Puts the file NAME.m with the given lines on the path.
folder = tempname();
mkdir(fullfile(folder, fileparts(name)));
file = fopen(fullfile(folder, [name '.m']), 'w');
fprintf(file, '%s\n', varargin{:});
fclose(file);
warning('off', 'Octave:shadowed-function', 'local');
addpath(folder);
remove = onCleanup(@() {rmpath(folder), system(sprintf('rm -r "%s"', folder))});
end

function testArraysThatJavaCannotRead()
for type = {'gpuArray', 'distributed'}
  remove = standIn(type{1}, ['classdef ' type{1}], 'methods', ...
    'function yes = isnumeric(~), yes = true; end', 'function yes = isfloat(~), yes = true; end', ...
    'end', 'end');
  x = feval(type{1});
  calls = {'A', @() cfexpmv(x, 1); 'b', @() cfexpmv(1, x); 't', @() cfexpmv(1, 1, x); 'A', @() cfexpm(x)
    'A', @() cfprepare(x); 'Mass', @() cfsqrtmv(1, 1, 'Mass', x); 'What A returns', @() cfexpmv(@(~) x, 1)};
  for call = calls'
    assertError('cfmatrix:invalidInput', [call{1} ' is a ' type{1} ', but'], call{2});
  end
end
end

function testLikeAsAString()
% MATLAB passes zeros(2, 1, like=E) in this way. The operator's matrix would not fit the memory.
remove = standIn('@string/string', 'function s = string()', 's = class(struct(), ''string'');', ...
  'inferiorto(''cfoperator'');', 'end');
removeChar = standIn('@string/char', 'function text = char(~), text = ''like''; end');
assert(zeros(2, 1, string(), cfexpm(-speye(1e6))), [0; 0]);
end

function testSingleSpectrum()
remove = standIn('sparse', 'function S = sparse(varargin)', 'assert(~isa(varargin{1}, ''single''));', ...
  'S = builtin(''sparse'', varargin{:});', 'end');
f = @(z) 1 ./ (2 + z);
[~, poles] = cfresidue(f, 'Spectrum', single([0 1]));
assertClose(poles, -2);
end

function testSelfTestReportsEachKindOfFailure()
roots = standIn('cfinvsqrtmv', 'function y = cfinvsqrtmv(A, v), y = 1.5 * (sqrtm(full(A)) \ v); end');
logs = standIn('cflogmv', 'function y = cflogmv(~, ~), error(''some:fault'', ''No logarithm.''); end');
powers = standIn('cfpowmv', 'function y = cfpowmv(~, ~, ~), y = single([1 2]); end');
output = evalc('assertError(''cfmatrix:selfTest'', ''Failed checks: 4.'', @() cfselftest());');
report = regexp(output, 'Paste from here(.*)up to here', 'tokens', 'once'){1};
for part = {['Octave ' version()], version('-java'), 'cfmatrix.jar', 'cfinvsqrtmv (T, v)', ...
    'relative error of 0.5', 'error <some:fault> No logarithm.', 'in cflogmv, line 1', ...
    'gave a 1-by-2 single instead of a 40-by-1 double', 'gave some:fault instead of cfmatrix:domain'}
  assert(any(strfind(report, part{1})), 'Expected "%s" in: %s', part{1}, report);
end
assert(isempty(strfind(report, 'unknown')), '%s', report);
end

function testSelfTestReportsThatJavaIsMissing()
[status, output] = inNewOctave( ...
  'function yes = usejava(~), yes = false; end; printf(''passed: %d'', cfselftest());');
assert(status == 0 && any(regexp(output, 'Paste from here.*<cfmatrix:noJava>.*passed: 0')), '%s', output);
end
