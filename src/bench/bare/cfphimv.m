function y = cfphimv(A, B, t)
% For a real A, and B = [0, b].
persistent loaded = load_bare();
[i, j, x] = find(A);
y = t * javaMethod('series', 'org.cfmatrix.bench.BareSparse', i, j, x, B(:, 2), [], [t; 0], 1, false);
end
