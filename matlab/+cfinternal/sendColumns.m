function target = sendColumns(v, name)
%SENDCOLUMNS Hand a numeric matrix to Java, as an org.cfmatrix.bridge.HostColumns.
%   NAME is the argument's name, for the error if an element is not finite.
if isobject(v)
  cfinternal.checkGathered(v, name);
end
[n, count] = size(v);
isComplex = ~isreal(v);
piece = cfinternal.pieceLength();
for first = 1:piece:n * count
  x = full(double(v(first:min(first + piece - 1, n * count))));
  if ~all(isfinite(x))
    cfinternal.checkFinite(v, name);
  end
  imaginary = [];
  if isComplex
    imaginary = imag(x);
    x = real(x);
  end
  if first == 1
    target = javaObject('org.cfmatrix.bridge.HostColumns', n, count, isComplex, x, imaginary);
  else
    target.add(x, imaginary);
  end
end
end
