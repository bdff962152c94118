% Whole jobs as users run them, from the project's root: octave-cli race.m FOLDER [JOB...]
% Each job_*.m in FOLDER returns the ways to do one job; the first is the product's. Each way runs
% once, in a process of its own, so the product's time includes starting Java. A way has to
% end within 90 s, not warn, and agree with the second way to 1e-6; a failure counts as 90 s.
% A job is "slow" if it takes more than twice the best other way, plus 2 s. Prints a Markdown table.
% With BARE=1 in the environment, the prototypes in src/bench/bare stand in for the product.
1;

function run_way(job, index, file)
  rand('seed', 1); randn('seed', 1);
  ways = feval(job);
  start = tic;
  y = full(ways{index, 2}());
  seconds = toc(start);
  [~, warned] = lastwarn();
  if ~strncmp(warned, 'cfmatrix:', 9), save('-binary', file, 'y', 'seconds'); end
end

function result = time_way(script, folder, job, index)
  file = tempname();
  system(sprintf('timeout -s KILL 90 octave-cli -q "%s" "%s" --way %s %d %s >/dev/null 2>&1', script, folder, job, index, file));
  result = struct('y', NaN, 'seconds', Inf);
  if exist(file, 'file'), result = load(file); delete(file); end
end

function yes = agrees(y, z)
  yes = isequal(size(y), size(z)) && norm(y - z, 'fro') <= 1e-6 * norm(z, 'fro');
end

function text = shown(seconds)
  text = strrep(sprintf('%.3g', seconds), 'Inf', '–');
end

script = [mfilename('fullpath') '.m'];
args = argv();
folder = args{1};
args(1) = [];
addpath('matlab', fileparts(script), folder);
if ~isempty(getenv('BARE')), addpath(fullfile(fileparts(script), '..', 'bare')); end
if ~isempty(args) && strcmp(args{1}, '--way')
  run_way(args{2}, str2double(args{3}), args{4});
  return
end

jobs = strcat('job_', args);
if isempty(args), jobs = strrep({dir(fullfile(folder, 'job_*.m')).name}, '.m', ''); end
printf('\n| job | cfmatrix | plain way | its time | speed-up |\n|---|--:|---|--:|--:|\n');
for k = 1:numel(jobs)
  ways = feval(jobs{k});
  results = arrayfun(@(index) time_way(script, folder, jobs{k}, index), 1:rows(ways));
  seconds = [results.seconds];
  seconds(~arrayfun(@(result) agrees(result.y, results(2).y), results)) = Inf;
  [best, other] = min(min(seconds(2:end), 90));
  ratios(k) = best / min(seconds(1), 90);
  slow(k) = seconds(1) > 2 * best + 2;
  printf('| %s | %s%s | %s | %s | %.2g |\n', jobs{k}(5:end), shown(seconds(1)), repmat(' (slow)', 1, slow(k)), ...
         ways{1 + other, 1}, shown(seconds(1 + other)), ratios(k));
  fflush(stdout);
end
printf('\nGeometric mean %.2f, worst %.2g; %d of %d are slow.\n', exp(mean(log(ratios))), min(ratios), nnz(slow), numel(slow));
