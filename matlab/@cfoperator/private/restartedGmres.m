function [x, residual, gain, records, stalled] = restartedGmres(multiply, b, tolerance, steps)
%RESTARTEDGMRES Solve S*X = B for one nonzero column, to a relative residual of TOLERANCE.
%   [Y, MISS, RECORDS] = MULTIPLY(V) is S*V as from EVALUATEPRODUCT. RESIDUAL includes the error of
%   that product. GAIN estimates the norm of the inverse of S from below. STALLED says that the
%   residual stopped falling, or that at its rate about so many STEPS do not suffice.
n = numel(b);
% The basis stays within 512 MB if it can.
restart = min([200, steps, max(20, floor(2 ^ 26 / n))]);
target = tolerance * norm(b);
x = zeros(n, 1);
r = b;
gain = 0;
records = struct('info', {}, 'warningId', {});
for left = round(steps / restart) - 1:-1:0
  before = norm(r);
  [step, smallest, during] = runCycle(multiply, r, restart, target / 2);
  gain = max(gain, 1 / smallest);
  x = x + step;
  [y, noise, latest] = multiply(x);
  records = mergeRecords([records, during, latest]);
  r = b - y;
  stalled = norm(r) > max(target, 4 * noise);
  if ~stalled || norm(r) > before / 2 || norm(r) * (norm(r) / before) ^ left > target
    break
  end
end
residual = norm(r) + noise;
own = cfinternal.emptyInfo();
own.method = 'gmres';
own.route = 'gmres';
own.errorEstimate = norm(r) / norm(b);
own.converged = ~stalled;
own.message = 'GMRES stalled on the inverse of a sum, which may be singular.';
records = mergeRecords([records, struct('info', own, 'warningId', 'cfmatrix:notConverged')]);
end

function [step, smallest, records] = runCycle(multiply, r, restart, target)
% SMALLEST is the least singular value of the Hessenberg matrix.
beta = norm(r);
V = zeros(numel(r), 16);
V(:, 1) = r / beta;
H = zeros(restart + 1, restart);
% With z * H = 0 and z(1) = 1, the least residual is beta / norm(z).
z = 1;
records = struct('info', {}, 'warningId', {});
for j = 1:restart
  [w, ~, latest] = multiply(V(:, j));
  records = mergeRecords([records, latest]);
  for pass = 1:2
    h = V(:, 1:j)' * w;
    w = w - V(:, 1:j) * h;
    H(1:j, j) = H(1:j, j) + h;
  end
  H(j + 1, j) = norm(w);
  z(j + 1) = -z(1:j) * H(1:j, j) / H(j + 1, j);
  if beta <= target * norm(z) || H(j + 1, j) == 0
    break
  elseif j == size(V, 2)
    V(1, min(2 * j, restart + 1)) = 0;
  end
  V(:, j + 1) = w / H(j + 1, j);
end
H = H(1:j + 1, 1:j);
smallest = min(svd(H));
step = V(:, 1:j) * (pinv(H) * (beta * eye(j + 1, 1)));
end
