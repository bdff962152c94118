% A flipped spin spreads along a Heisenberg chain, while a short pulse turns all spins over.
sites = 10;
n = 2^sites;
onSite = @(S, k) kron(kron(speye(2^(k - 1)), sparse(S)), speye(2^(sites - k)));
spins = {[0 1; 1 0] / 2, [0 -1i; 1i 0] / 2, [1 0; 0 -1] / 2};
H = sparse(n, n);
Sx = sparse(n, n);
for k = 1:sites
  Sx = Sx + onSite(spins{1}, k);
  for direction = 1:3 * (k < sites)
    H = H + onSite(spins{direction}, k) * onSite(spins{direction}, k + 1);
  end
end

% The pulse has the area pi, and the first spin starts down.
width = 0.3;
pulse = @(t) sqrt(pi) / width * exp(-((t - 10) / width)^2);
psi0 = double((1:n)' == n / 2 + 1);
times = linspace(0, 20, 201);
psi = cfevolve({H, Sx}, @(t) -1i * [1, pulse(t)], psi0, times);

% The total spin commutes with H, so the pulse could as well come last.
exact = cfexpmv(Sx, cfexpmv(H, psi0, -20i), -1i * pi);
fprintf('Error %.1e; the norm is off by %.1e.\n', norm(psi(:, end) - exact), norm(psi(:, end)) - 1);
assert(norm(psi(:, end) - exact) < 1e-8);

magnetisation = zeros(sites, numel(times));
for k = 1:sites
  magnetisation(k, :) = full(diag(onSite(spins{3}, k)))' * abs(psi) .^ 2;
end
figure('Position', [100 100 620 380]);
imagesc(times, 1:sites, magnetisation);
colorbar();
xlabel('time');
ylabel('site');
title('Spin along z');
