function y = cfexpmv(A, v, t)
% For a Hermitian A: a handle, or real and sparse.
persistent loaded = load_bare();
n = rows(v);
if issparse(A)
  [i, j, x] = find(A);
  y = javaMethod('series', 'org.cfmatrix.bench.BareSparse', i, j, x, real(full(v)), imag(full(v)), [real(t); imag(t)], 0, true);
else
  lanczos = javaObject('org.cfmatrix.bench.BareSparse', real(v), imag(v), [real(t); imag(t)]);
  y = [real(v); imag(v)] / sqrt(sumsq(v));
  while ~isempty(y)
    w = A(complex(y(1:n), y(n + 1:2 * n)));
    y = lanczos.step(real(w), imag(w));
  end
  y = lanczos.result();
end
y = complex(y(1:n), y(n + 1:2 * n));
end
