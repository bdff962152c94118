function L = cflogm(A)
persistent loaded = load_bare();
L = reshape(javaMethod('log', 'org.cfmatrix.dense.BareDense', A(:)), size(A));
end
