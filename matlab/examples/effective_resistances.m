% The effective resistance of each link of a network shows its bottlenecks: it is 1 for a link that
% is the only way between its ends. All of them come from the entries of the Laplacian's pseudo-inverse.
side = 30;
n = side^2;
[x, y] = meshgrid(1:side);
[i, j] = find(triu(gallery('poisson', side), 1));

% A wall with three doors, and a third of the other links broken.
crossesWall = x(i) == side / 2 & x(j) > side / 2;
isKept = (crossesWall & mod(y(i), 10) == 5) | (~crossesWall & cos((1:numel(i))' .^ 2) > -0.5);
i = i(isKept);
j = j(isKept);
W = sparse([i; j], [j; i], 1, n, n);
L = spdiags(full(sum(W, 2)), 0, n, n) - W;

G = cfentries(L, 'inv', L, 'NullSpace', 'ignore');
own = full(diag(G));
resistance = own(i) + own(j) - 2 * full(G(sub2ind([n n], i, j)));

% By Foster's theorem they add up to the number of nodes, less that of the components.
[~, ~, starts] = dmperm(W + speye(n));
components = numel(starts) - 1;
fprintf('%d links in %d components have the resistance %.6f in all.\n', numel(i), components, sum(resistance));
assert(abs(sum(resistance) - (n - components)) < 1e-6);

figure('Position', [100 100 620 520]);
limits = [0 0.65 0.8 0.999 2];
colours = [0.75 0.75 0.75; 0.3 0.55 0.8; 0.95 0.6 0.1; 0.8 0.1 0.1];
hold('on');
for k = 1:4
  chosen = resistance >= limits(k) & resistance < limits(k + 1);
  lines = @(z) reshape([z(i(chosen)), z(j(chosen)), NaN(nnz(chosen), 1)]', [], 1);
  plot(lines(x), lines(y), 'Color', colours(k, :), 'LineWidth', 2);
end
axis('equal', 'off');
legend('below 0.65', 'below 0.8', 'below 1', 'bridge', 'Location', 'eastoutside');
