function matrix = sendMatrix(A, vectors)
%SENDMATRIX Hand a checked square matrix to Java, as an org.cfmatrix.bridge.HostMatrix.
%   Nothing crosses unless the heap also has room for so many real VECTORS of A's size.
n = size(A, 1);
entries = nnz(A);
isComplex = ~isreal(A);
matrix = javaObject('org.cfmatrix.bridge.HostMatrix', n, entries, isComplex, vectors);
piece = cfinternal.pieceLength();
if entries <= piece
  [i, j, x] = find(A);
  sendEntries(matrix, 0, i, j, double(x), isComplex);
  return
end
% Blocks of columns average a little under one piece, so that few need a second call.
width = ceil(0.9 * piece * n / entries);
for before = 0:width:n - 1
  [i, j, x] = find(A(:, before + 1:min(before + width, n)));
  if numel(x) <= piece
    sendEntries(matrix, before, i, j, double(x), isComplex);
    continue
  end
  for first = 1:piece:numel(x)
    k = first:min(first + piece - 1, numel(x));
    sendEntries(matrix, before, i(k), j(k), double(x(k)), isComplex);
  end
end
end

function sendEntries(matrix, columnsBefore, i, j, x, isComplex)
if isComplex
  matrix.add(columnsBefore, i, j, real(x), imag(x));
else
  matrix.add(columnsBefore, i, j, x, []);
end
end
