% Singular matrices, entries, gradients and AbsTol beside plain Octave code, from the project's root:
% octave-cli src/bench/singular.m
1;

function y = resolventSum(L, v)
  % L^(-1/2) v = (2/pi) * integral of inv(L + t^2) v for a v without a mean, by the trapezoidal rule in log(t).
  order = amd(L); L = L(order, order); v = v(order) - mean(v); y = 0; h = 0.4;
  for t = exp(-25:h:22)
    if t < 1e-5, x = [L(1:end - 1, 1:end - 1) \ v(1:end - 1); 0]; else x = (L + t^2 * speye(rows(L))) \ v; end
    y += 2 / pi * h * t * (x - mean(x));
  end
  y(order) = y;
end

function y = contourSum(A, M, v, t)
  % The inverse Laplace transform, on Talbot's contour.
  nodes = 24; theta = pi * (1:2:nodes - 1) / nodes; y = 0;
  z = nodes * (0.5017 * theta .* cot(0.6407 * theta) - 0.6122 + 0.2645i * theta);
  dz = 0.5017 * (cot(0.6407 * theta) - 0.6407 * theta ./ sin(0.6407 * theta) .^ 2) + 0.2645i;
  for k = 1:numel(z)
    y += 2 * imag(exp(z(k)) * dz(k) * ((z(k) * M - t * A) \ (M * v)));
  end
end

function F = byColumns(A)
  [R, ~, order] = chol(A, 'vector'); L = R'; n = rows(A); S = spones(A(order, order)); F = {};
  for first = 1:500:n
    chosen = first:min(n, first + 499);
    F{end + 1} = S(:, chosen) .* (R \ (L \ full(speye(n)(:, chosen))));
  end
  F = [F{:}];
  F(order, order) = F;
end

function G = bySimpson(Q, u, v)
  % The integral of exp((1 - s) Q') u (exp(s Q) v)' on the pattern of Q, by Taylor steps and Simpson's rule.
  steps = 400; [i, j] = find(Q); X = u; Y = v; g = 0;
  for k = 1:steps
    X(:, k + 1) = by_taylor(Q', X(:, k), 1 / steps);
    Y(:, k + 1) = by_taylor(Q, Y(:, k), 1 / steps);
  end
  weights = [1, repmat([4 2], 1, steps / 2 - 1), 4, 1] / (3 * steps);
  for k = 0:steps
    g += weights(k + 1) * X(i, steps - k + 1) .* Y(j, k + 1);
  end
  G = sparse(i, j, g);
end

addpath('matlab', 'src/bench', 'src/bench/jobs');
rand('seed', 1); randn('seed', 1);
D = diff(speye(200)); D = [kron(speye(200), D); kron(D, speye(200))]; L = D' * D; v = randn(200^2, 1);
m = 64; T = @(k) m^2 * gallery('tridiag', k); B = m * diff(speye(m));
B = [kron(speye(m), B); kron(B, speye(m))](:, 2:end); Z = sparse(m^2 - 1, m^2 - 1);
K = blkdiag(kron(speye(m), T(m - 1)) + kron(T(m), speye(m - 1)), kron(speye(m - 1), T(m)) + kron(T(m - 1), speye(m)));
S = [-K, -B; B', Z]; M = blkdiag(speye(rows(K)), Z); flow = randn(rows(S), 1);
P = gallery('poisson', 100);
n = 5000; Q = sparse(randi(n, 5 * n, 1), randi(n, 5 * n, 1), rand(5 * n, 1), n, n); Q -= diag(sum(Q, 2));
p = rand(n, 1); r = randn(n, 1);
cases = {
  '`NullSpace`, invsqrt, Neumann 200 × 200 grid', @() cfinvsqrtmv(L, v, 'NullSpace', 'ignore'), @() resolventSum(L, v)
  'singular `Mass`, Stokes flow, 64 × 64 cells', @() cfexpmv(S, flow, 0.02, 'Mass', M), @() contourSum(S, M, flow, 0.02)
  '`cfentries`, inv, 100 × 100 grid', @() cfentries(P, 'inv'), @() byColumns(P)
  '`cfgradient`, exp, 25,000 rates', @() cfgradient(Q, p, r, 'exp'), @() bySimpson(Q, p, r)
  '`AbsTol`, decay to a steady state, 100 × 100 grid', @() 1 + cfexpmv(-P, v(1:1e4), 2e4, 'AbsTol', 1e-9), ...
    @() 1 + contourSum(-P, speye(1e4), v(1:1e4), 2e4)};
side_by_side(cases, 1e-7);
