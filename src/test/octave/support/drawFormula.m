function c = drawFormula(index)
%DRAWFORMULA The seeded case INDEX of SWEEPFORMULAS.
%   Each matrix is Q * blkdiag(pages) * Q'. All numbers are so short that this is exact. C.FORMULA
%   is text in the operators E, F, G, S, the matrices M and I, and scalars. E, F and G are the
%   exponentials of C.PAGES{1:3}, S is the square root of the square of the fourth, and M the fifth.
rand('state', index);
randn('state', index);
c.order = pick({2, 2, 3, 4, 4});
count = pick({1, 1, 1, 1, 1, 1, 1, 4, 16, 48, 160});
if mod(index, 50) == 49
  count = 2500;
end
n = c.order * count;
c.Q = speye(n);
if count > 1 && rand() < 0.8
  c.Q = kron(speye(n / 4), sparse(hadamard(4) / 2))(:, randperm(n));
end
c.tolerance = pick({1e-10, 1e-10, 1e-10, 1e-10, 1e-6, 10 ^ (-9 - 3 * (count == 1))});

c.kind = pick({'general', 'hermitian', 'skew', 'triangular', 'diagonal', 'decaying', 'localised'});
magnitude = pick({2 ^ -30, 1 / 16, 0.5, 0.5, 1, 2, 4, 8});
isComplex = rand() < 0.25;
draw = @() magnitude * drawPages(c.kind, c.order, count, isComplex);
identity = repmat(full(eye(c.order)), 1, 1, count);
A = draw();
related = @() pick({draw(), draw(), draw(), A, -A, 3 * A, -0.75 * A, draw() / 64 - A, draw() / 1024 + A});
c.pages = {A, related(), related()};
isExtreme = rand() < 0.2;
if isExtreme && magnitude > 2 ^ -30 && count <= 4 && rand() < 0.5
  c.pages(1:2) = {A + 768 * identity, c.pages{2} - 768 * identity};
end
c.pages{4} = drawPages('hermitian', c.order, count, isComplex) / 8 + 2 * identity;
c.pages{4} = c.pages{4} .* 2 .^ randi([-1, 1] * pick({0, 2, 5}), 1, 1, count);
c.pages{5} = drawPages('general', c.order, count, false) / 8 + pick({2, 2, 0.25}) * identity;

if isExtreme
  scalars = {'1e-170', '1e170', '1e-300', '1e300', '3e-310', '2e200i', '1e-200'};
else
  scalars = {'2', '0.3', '1e-5', '1e4', '1i', '49', '(-1)'};
end
c.formula = drawText(pick({1, 2, 2, 3}), scalars);
if count > 4
  c.formula = strrep(c.formula, '^40', '^2');
end
c.use = pick({'right', 'right', 'right', 'left', 'divide', 'column', 'loop', 'full', 'diag', 'trace'});
if n > 64 && any(strcmp(c.use, {'loop', 'full', 'diag', 'trace'}))
  c.use = 'right';
end
c.v = round(64 * randn(n, 1)) / 64 + eye(n, 1) / 128;
if isExtreme
  c.v = c.v * 2 ^ pick({0, 660, -660, 1000, -1000});
end
if mod(index, 3) == 2
  % One factor nearly undoes another.
  draw = @() drawPages(c.kind, c.order, count, isComplex);
  A = pick({1, 2, 4, 6}) / (1 + (count > 4)) * draw();
  near = @() pick({identity, draw() / 2 ^ 10, draw() / 2 ^ 20, draw() / 2 ^ 30});
  c.pages(1:3) = {A, near() - A, near() + A};
  c.formula = pick({'F*E', 'F*E', 'E\G', 'G/E', 'E*F*E', '(F*E)^5', 'F*(E+M)', 'M\F*E', 'F*E-I', ...
    'E\(G+E)', '(E''*F'')^-2', ['F*' pick(scalars) '*E']});
end
end

function X = drawPages(kind, m, count, isComplex)
X = round(16 * (randn(m, m, count) + isComplex * 1i * randn(m, m, count))) / 16;
adjoint = conj(permute(X, [2 1 3]));
switch kind
  case 'hermitian'
    X = (X + adjoint) / 2;
  case 'skew'
    X = X - adjoint;
  case 'triangular'
    X = X .* (full(eye(m)) + 4 * triu(ones(m), 1));
  case 'diagonal'
    X = 2 * X .* full(eye(m));
  case 'decaying'
    X = (X + adjoint) / 2 - 3 * full(eye(m));
  case 'localised'
    X = (X + adjoint) / 2 .* reshape([2, ones(1, count - 1) / 8], 1, 1, []);
end
end

function text = drawText(depth, scalars)
if depth == 0
  text = pick({'E', 'E', 'F', 'F', 'G', 'S'});
  return
end
text = pick({'X*Y', 'X*Y', 'X*Y', 'X\Y', 'X/Y', 'X*Y*X', 'X*Y*X''', 'X\Y*X', 'X+Y', 'X-Y', 'X-I', 'X+M', ...
  'M\X', 'X/M', 'inv(X)', 'X''', 'X.''', 'real(X)', 'X^2', 'X^5', 'X^-3', 'a*X', 'X/a', 'a*X*b', ...
  'a*X*b*Y', 'a*X+b*Y', '(a*X)^3', 'X*Y-Y*X'});
if depth == 1 && rand() < 0.1
  text = '(X*Y)^40';
end
text = strrep(strrep(text, 'real', '#'), 'a', pick(scalars));
text = strrep(strrep(text, 'b', pick(scalars)), '#', 'real');
text = strrep(text, 'X', drawText(depth - 1, scalars));
text = ['(' strrep(text, 'Y', drawText(randi(depth) - 1, scalars)) ')'];
end

function x = pick(choices)
x = choices{randi(numel(choices))};
end
