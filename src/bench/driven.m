% Driven systems beside ode45, ode15s and midpoint exponentials, from the project's root:
% octave-cli src/bench/driven.m [spins | genes]
% Each solver takes the same ever finer tolerances until its true error is below the goal. Only that
% last run is timed, so Java is warm.
1;

function [A, c, y0, T] = spins()
  % A pulse on an Ising chain of 12 spins.
  sites = 12; n = 2^sites; states = (0:n - 1)'; spin = mod(floor(states ./ 2 .^ (0:sites - 1)), 2) - 0.5;
  H0 = spdiags(spin * cos(1:sites)' + 4 * sum(spin(:, 1:end - 1) .* spin(:, 2:end), 2), 0, n, n);
  H1 = sparse(repmat(states + 1, 1, sites), states + 1 - 2 * spin .* 2 .^ (0:sites - 1), 0.5);
  A = {H0, H1}; c = @(t) -1i * [1, 3 * sin(pi * t / 20)^2 * cos(2 * t)]; y0 = complex(eye(n, 1)); T = 20;
end

function [A, c, y0, T] = genes()
  % The master equation of a short-lived messenger and its protein, with an oscillating transcription.
  up = @(m) spdiags([(1:m)' < m, -((1:m)' < m)], [-1 0], m, m);
  down = @(m) spdiags((0:m - 1)' * [-1 1], [0 1], m, m);
  rna = 30; protein = 100;
  A = {kron(speye(protein), 1000 * down(rna)) + kron(5 * up(protein), diag(sparse(0:rna - 1))) + kron(down(protein), speye(rna)), ...
       kron(speye(protein), 1000 * up(rna))};
  c = @(t) [1, 5 + 3 * sin(t)]; y0 = eye(rna * protein, 1); T = 10;
end

function B = at(A, c)
  B = c(1) * A{1} + c(2) * A{2};
end

function dy = slope(A, c, y)
  dy = c(1) * (y.' * A{1}).' + c(2) * (y.' * A{2}).';
end

function y = by_ode(solver, A, c, y0, T, tolerance)
  options = odeset('RelTol', tolerance, 'AbsTol', tolerance / 100, 'Jacobian', @(t, y) at(A, c(t)), ...
                   'InitialSlope', at(A, c(0)) * y0);
  transposed = cellfun(@(B) {B.'}, A);
  % ode15s allows only 500 steps between two results.
  times = [0, T * 2 .^ (-20:-6), (1:50) * T / 50];
  if strcmp(func2str(solver), 'ode45')
    options = odeset('RelTol', tolerance, 'AbsTol', tolerance / 100);
    times = [0, T / 2, T];
  end
  [~, Y] = solver(@(t, y) slope(transposed, c(t), y), times, y0, options);
  y = Y(end, :).';
end

function y = by_midpoints(A, c, y, T, steps)
  for t = ((1:steps) - 0.5) * T / steps
    y = cfexpmv(at(A, c(t)), y, T / steps);
  end
end

function [seconds, error] = timed(call, exact)
  start = tic; y = call(); seconds = toc(start);
  error = norm(y(:, end) - exact) / norm(exact);
end

function texts = race(call, settings, exact, goals)
  % One entry for each goal, and the last run for those that are missed.
  texts = cell(size(goals));
  open = true(size(goals));
  for setting = settings
    [seconds, error] = timed(@() call(setting), exact);
    texts(open) = {sprintf('%.3g s (%.0e)', seconds, error)};
    open = open & error >= goals;
    if ~any(open), break, end
  end
end

addpath('matlab');
names = argv();
if isempty(names), names = {'spins', 'genes'}; end
goals = [1e-6 1e-9];
tolerances = 10 .^ -(3:0.5:13);
printf('| system | goal | cfevolve | ode45 | ode15s | 1,000 midpoint exponentials |\n|---|--:|--:|--:|--:|--:|\n');
for k = 1:numel(names)
  [A, c, y0, T] = feval(names{k});
  exact = cfevolve(A, c, y0, [0 T], 'Tolerance', 1e-11)(:, 2);
  texts = repmat({'–'}, 4, numel(goals));
  texts(1, :) = race(@(tolerance) cfevolve(A, c, y0, [0 T], 'Tolerance', tolerance), tolerances, exact, goals);
  % ode45 would take 100,000 steps on the stiff system, and ode15s takes no complex one.
  solver = {@ode45, @ode15s}{1 + isreal(y0)};
  texts(2 + isreal(y0), :) = race(@(tolerance) by_ode(solver, A, c, y0, T, tolerance), tolerances, exact, goals);
  texts(4, :) = race(@(steps) by_midpoints(A, c, y0, T, steps), 1000, exact, goals);
  for j = 1:numel(goals)
    printf('| %s | %.0e | %s | %s | %s | %s |\n', names{k}, goals(j), texts{:, j});
  end
  fflush(stdout);
end
