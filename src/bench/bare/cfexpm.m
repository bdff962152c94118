function E = cfexpm(A)
persistent loaded = load_bare();
if isreal(A)
  E = reshape(javaMethod('exp', 'org.cfmatrix.dense.BareDense', A(:), []), size(A));
else
  E = reshape(javaMethod('exp', 'org.cfmatrix.dense.BareDense', real(A(:)), imag(A(:))), [size(A), 2]);
  E = complex(E(:, :, 1), E(:, :, 2));
end
end
