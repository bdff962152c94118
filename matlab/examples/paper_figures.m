% The three figures of Frommer, Kahl and Tsolakis, "Matrix functions via linear systems built from
% continued fractions", and a fourth on continued against partial fractions, all from live runs.
% The paper's size takes minutes and a large Java heap; for a quick look, set paperGrid = 30 first.

%% The paper's matrices and options
if ~exist('paperGrid', 'var')
  paperGrid = 100;
end
m = paperGrid^2;
I = speye(m);
rng(1);
v = rand(m, 1);
laplace = gallery('poisson', paperGrid);
B = sparse(randi(m, 5 * m, 1), randi(m, 5 * m, 1), rand(5 * m, 1), m, m);
mMatrix = (abs(eigs(B, 1, 'lm', struct('v0', v))) + 0.1) * I - B;

% Cut-off runs and short fractions are the point here, so their warnings are not.
warnings = [warning('off', 'cfmatrix:notConverged'), warning('off', 'cfmatrix:degreeTooLow')];
paper = {'Approximant', 'pade', 'Method', 'gmres', 'Restart', Inf, 'Tolerance', 2e-11};
preconditioners = {'none', 'ilu'};

%% The paper's three figures, of two panels each
% One row for each panel: function, matrix, n, iterations, exact result if errors are drawn, title.
shifted = laplace + 0.1 * I;
panels = {
  'exp', -laplace, 20, 100, [], 'exp(-A)v, 2D Laplace'
  'exp', -mMatrix, 20, 100, [], 'exp(-A)v, random M-matrix'
  'invsqrt', laplace, 20, 140, [], 'A^{-1/2}v, 2D Laplace'
  'invsqrt', mMatrix, 20, 140, [], 'A^{-1/2}v, random M-matrix'
  'invsqrt', shifted^2, 20, 60, shifted \ v, '(A^2)^{-1/2}v, n = 20'
  'invsqrt', shifted^2, 40, 60, shifted \ v, '(A^2)^{-1/2}v, n = 40'
  };
colors = [0 0.45 0.7; 0.84 0.37 0; 0 0.62 0.45];
labels = {'CF-matrix', 'CF-matrix, ILU(0)', 'partial fractions'};
figures = cell(1, 4);
curves = cell(6, 3);
for panel = 1:6
  [fn, A, n, steps, exact, name] = panels{panel, :};
  steps = min([steps, 3 * paperGrid, m - 1]);

  % GMRES on the CF-matrix. An error needs the iterate, and so a run that stops there.
  for k = 1:2
    options = [paper, {'Preconditioner', preconditioners{k}}];
    if isempty(exact)
      [~, info] = cffunmv(A, v, fn, n, options{:}, 'MaxIterations', steps);
      last = min([find(info.residuals <= 1e-12, 1), numel(info.residuals)]);
      curves{panel, k} = [0 1; info.residualIterations(1:last), info.residuals(1:last)];
    else
      curves{panel, k} = [0 1];
      for stop = unique(ceil(steps * [1:8, 10, 12] / 12))
        y = cffunmv(A, v, fn, n, options{:}, 'MaxIterations', stop);
        curves{panel, k}(end + 1, :) = [stop, norm(y - exact) / norm(exact)];
      end
    end
  end

  % GMRES on A - pole*I for each pole of the partial fractions. One Arnoldi basis serves them all.
  [residues, poles, constant] = cfresidue(fn, n);
  V = [v / norm(v), zeros(m, steps)];
  H = zeros(steps + 1, steps);
  curves{panel, 3} = [0 1];
  for k = 1:steps
    w = A * V(:, k);
    for pass = 1:2
      h = V(:, 1:k)' * w;
      w = w - V(:, 1:k) * h;
      H(1:k, k) = H(1:k, k) + h;
    end
    H(k + 1, k) = norm(w);
    V(:, k + 1) = w / H(k + 1, k);
    weights = constant * eye(k, 1);
    worst = 0;
    for j = 1:n
      [Q, R] = qr(H(1:k + 1, 1:k) - poles(j) * eye(k + 1, k));
      weights = weights + residues(j) * (R(1:k, :) \ Q(1, 1:k)');
      worst = max(worst, abs(Q(1, k + 1)));
    end
    if ~isempty(exact)
      worst = norm(norm(v) * V(:, 1:k) * weights - exact) / norm(exact);
    end
    curves{panel, 3}(end + 1, :) = [k, worst];
    if worst <= 1e-12
      break
    end
  end

  if mod(panel, 2) == 1
    figures{(panel + 1) / 2} = figure('Position', [100 100 900 380]);
  end
  subplot(1, 2, 2 - mod(panel, 2));
  for k = 1:3
    semilogy(curves{panel, k}(:, 1), curves{panel, k}(:, 2), 'Color', colors(k, :), 'LineWidth', 3);
    hold('on');
    fprintf('%-28s %-18s %.1e after %d iterations\n', name, labels{k}, ...
      curves{panel, k}(end, [2 1]));
  end
  if isempty(exact)
    set(gca, 'YLim', [1e-14 10], 'YTick', 10.^(-14:2:0));
    ylabel('relative residual');
  else
    set(gca, 'YLim', [1e-8 10], 'YTick', 10.^(-8:2:0));
    ylabel('relative error');
  end
  set(gca, 'XLim', [0 steps], 'YMinorTick', 'off');
  xlabel('iteration');
  title(name);
  if mod(panel, 2) == 1
    places = {'southeast', 'southwest', 'southwest'};
    legend(labels, 'Location', places{(panel + 1) / 2});
    legend('boxoff');
  end
end

%% Continued against partial fractions
% exp(-10A)v as n grows, by sparse factorisations, against the sine transform.
side = min(paperGrid, 30);
S = gallery('orthog', side);
lambda = 2 - 2 * cos((1:side)' * pi / (side + 1));
E = S * diag(exp(-10 * lambda)) * S;
u = v(1:side^2);
exact = reshape(E * reshape(u, side, side) * E, [], 1);
lengths = (2:2:40)';
growth = zeros(numel(lengths), 3);
for k = 1:numel(lengths)
  problem = {-10 * gallery('poisson', side), u, 'exp', lengths(k), 'Approximant', 'pade', 'Method'};
  growth(k, 1) = norm(cffunmv(problem{:}, 'direct') - exact) / norm(exact);
  growth(k, 2) = norm(cffunmv(problem{:}, 'pfe') - exact) / norm(exact);
  [~, ~, ~, condition] = cfresidue('exp', lengths(k));
  growth(k, 3) = eps * condition(linspace(-80, 0));
end
warning(warnings);
fprintf('n = %2d: continued fraction %.0e, partial fractions %.0e, eps*condition %.0e\n', ...
  [lengths, growth]');
figures{4} = figure('Position', [100 100 620 380]);
semilogy(lengths, growth(:, 1), 'Color', colors(2, :), 'LineWidth', 3);
hold('on');
semilogy(lengths, growth(:, 2), 'o', 'Color', colors(3, :), 'LineWidth', 2);
semilogy(lengths, growth(:, 3), 'Color', [0.5 0.5 0.5]);
set(gca, 'YLim', [1e-15 10], 'YTick', 10.^(-14:2:0), 'YMinorTick', 'off');
xlabel('n');
ylabel('relative error');
title('exp(-10A)v from the (n, n) Pade approximant');
legend({'continued fraction', 'partial fractions', 'eps \times condition'}, 'Location', 'south');
legend('boxoff');
assert(growth(end, 1) < 1e-12 && growth(end, 2) > 1e-6);
