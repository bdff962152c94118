function tests = test_documentation()
% Everything that a user is invited to paste or run.
tests = localfunctions();
end

function runInCheckout(code__)
here__ = cd(checkoutFolder());
goBack__ = onCleanup(@() cd(here__));
eval(code__);
close('all');
end

function runAll(labels, programs)
execute = @runInCheckout; % Nested anonymous functions do not see local functions.
tally(labels, cellfun(@(code) @() execute(code), programs, 'UniformOutput', false));
end

function code = expectWarnings(code)
% An assignment that ends in "% warns" has to miss its tolerance.
code = regexprep(code, '^([^\n]*?) = ([^\n]*); +% warns$', ...
  '$1 = assertWarning(''cfmatrix:notConverged'', @() $2);', 'lineanchors');
end

function testManual()
% The blocks of a page run in order, in one workspace.
pages = glob(fullfile(checkoutFolder(), {'README.md', 'docs/*/*.md'}));
programs = cell(size(pages));
for k = 1:numel(pages)
  blocks = regexp(fileread(pages{k}), '```matlab\n(.*?)```', 'tokens');
  programs{k} = expectWarnings(strjoin([{}, blocks{:}], "\n"));
end
hasCode = ~cellfun(@isempty, programs);
runAll(pages(hasCode), programs(hasCode));
end

function testHelpExamples()
files = glob(fullfile(checkoutFolder(), 'matlab', {'cf*.m', '@cfoperator/*.m'}));
programs = cell(size(files));
for k = 1:numel(files)
  example = regexp(fileread(files{k}), '% +Examples?[^\n]*:\n(.*?)% +See also', 'tokens', 'once');
  assert(~isempty(example), 'The help of %s needs an example, then "See also".', files{k});
  programs{k} = regexprep(example{1}, '^ *%', '', 'lineanchors');
end
runAll(files, programs);
end

function testExampleScripts()
files = glob(fullfile(checkoutFolder(), 'matlab', 'examples', '*.m'));
% paper_figures takes minutes at the paper's size.
programs = cellfun(@(file) sprintf('paperGrid = 8; run(''%s'')', file), files, 'UniformOutput', false);
runAll(files, programs);
end

function testSelfTest()
output = evalc('passed = cfselftest();');
assert(passed, '%s', output);
end

function testSignaturesListEveryFunctionWithItsOptions()
folder = fullfile(checkoutFolder(), 'matlab');
signatures = jsondecode(fileread(fullfile(folder, 'resources', 'functionSignatures.json')), ...
  'makeValidName', false);
[~, names] = cellfun(@fileparts, glob(fullfile(folder, 'cf*.m')), 'UniformOutput', false);
assert(setdiff(fieldnames(signatures), {'_schemaVersion'}), names);

calls = struct('cffunmv', {{1, 1, 'exp'}}, 'cfexpmv', {{1, 1}}, 'cfsqrtmv', {{1, 1}}, ...
  'cfinvsqrtmv', {{1, 1}}, 'cflogmv', {{1, 1}}, 'cfpowmv', {{1, 1, 1}}, 'cfphimv', {{1, 1}}, ...
  'cffunm', {{1, 'exp'}}, 'cfexpm', {{1}}, 'cfsqrtm', {{1}}, 'cflogm', {{1}});
for name = fieldnames(calls)'
  inputs = signatures.(name{1}).inputs;
  options = {inputs(strcmp({inputs.kind}, 'namevalue')).name};
  assertError('cfmatrix:invalidInput', ['are ' strjoin(options, ', ') '.'], ...
    @() feval(name{1}, calls.(name{1}){:}, 'Unknown', 1));
end
end
