% Fit all rates of a Markov model to its transition probabilities over one unit of time. One call of
% cfgradient gives the slope of the misfit in every rate.
n = 30;
from = repmat((1:n)', 3, 1);
to = mod(from - 1 + kron([1; -1; 7], ones(n, 1)), n) + 1;
generator = @(rates) sparse([from; from], [to; from], [rates; -rates], n, n);
trueRates = 0.35 + 0.3 * cos((1:3 * n)' .^ 2);
observed = expm(full(generator(trueRates)));

% Gradient steps with the lengths of Barzilai and Borwein.
rates = 0.3 * ones(3 * n, 1);
stepLength = 1;
for iteration = 1:500
  Q = generator(rates);
  residual = cfexpm(full(Q)) - observed;
  G = cfgradient(Q, residual, eye(n), 'exp');
  slope = full(G(sub2ind([n n], from, to)) - G(sub2ind([n n], from, from)));
  if norm(slope) < 1e-9
    break
  elseif iteration > 1
    stepLength = abs(step' * (slope - lastSlope)) / norm(slope - lastSlope)^2;
  end
  step = max(rates - stepLength * slope, rates / 2) - rates;
  rates = rates + step;
  lastSlope = slope;
end
fprintf('%d rates after %d gradients, with the largest error %.1e.\n', 3 * n, iteration, ...
  max(abs(rates - trueRates)));
assert(max(abs(rates - trueRates)) < 1e-6);

figure('Position', [100 100 620 380]);
plot(1:3 * n, trueRates, 'o', 1:3 * n, rates, '.', [1, 3 * n], [0.3 0.3], '--', 'MarkerSize', 8);
xlabel('transition');
ylabel('rate');
legend('true', 'fitted', 'first guess', 'Location', 'eastoutside');
