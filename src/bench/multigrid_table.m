function multigrid_table(sides)
%MULTIGRID_TABLE Print the cycles of Method 'multigrid' as the grid and the norm grow.
%   MULTIGRID_TABLE prints the table of docs/internals/solvers.md, for 1e4 to 1e6 unknowns.
%   MULTIGRID_TABLE(SIDES) takes square grids with the given sides instead.

if nargin < 1
    sides = [100 316 1000];
end
addpath(fullfile(fileparts(mfilename('fullpath')), '..', '..', 'matlab'));
norms = [1e2 1e4 1e6 1e8];
fprintf('| coefficients | unknowns |%s inverse root (n) |\n', sprintf(' exp, %.0e |', norms));
fprintf('|---|%s\n', repmat('--:|', 1, numel(norms) + 2));
for kind = {'constant', 'anisotropic', 'rough, shuffled'}
    for side = sides
        [insulated, grounded] = diffusion(kind{1}, side);
        v = rand(side^2, 1);
        fprintf('| %s | %d |', kind{1}, side^2);
        for t = norms / norm(insulated, 1)
            [~, info] = cfexpmv(-insulated, v, t, 'Method', 'multigrid');
            fprintf(' %s |', cycles(info));
        end
        [~, info] = cfinvsqrtmv(grounded, v, 'Method', 'multigrid');
        fprintf(' %s (%d) |\n', cycles(info), info.degree);
    end
end
end

function [insulated, grounded] = diffusion(kind, side)
% Five-point matrices, with an insulated boundary and with one that is held at zero.
rng(1);
difference = spdiags(ones(side, 1) * [-1 1], [0 1], side - 1, side);
edges = [kron(speye(side), difference); kron(difference, speye(side))];
count = side * (side - 1);
weights = ones(2 * count, 1);
order = 1:side^2;
if strcmp(kind, 'anisotropic')
    weights(1:count) = 1e-3;
elseif strcmp(kind, 'rough, shuffled')
    weights = 10 .^ (-4 * rand(2 * count, 1));
    order = randperm(side^2);
end
insulated = edges' * spdiags(weights, 0, 2 * count, 2 * count) * edges;
missing = 4 - full(sum(abs(edges), 1))';
grounded = insulated + spdiags(missing, 0, side^2, side^2);
insulated = insulated(order, order);
grounded = grounded(order, order);
end

function text = cycles(info)
text = sprintf('%d', info.iterations);
if ~info.converged
    text = sprintf('%s, error %.0e', text, info.errorEstimate);
end
end
