function y = computeSmall(task, A, v, parameter, times, sent)
%COMPUTESMALL The shortest way for a call in double precision that is not large; [] for any other.
%   TASK is 'expmv', 'phimv' or 'funmv'. PARAMETER is [real(t); imag(t)] for so many TIMES, or the Java
%   function. SENT is the Java side of the options, or []. Each statement here shows in a loop's time.
persistent piece
if isempty(piece)
  cfinternal.loadJava();
  piece = cfinternal.pieceLength();
end
y = [];
[n, count, depth] = size(v);
[height, width, pages] = size(A);
numbers = n * count * times;
if n ~= height || n ~= width || pages * depth ~= 1 || numbers == 0 || numbers > 4 * piece || ...
    ~isa(v, 'double') || issparse(v)
  return
elseif isa(A, 'double')
  entries = nnz(A);
elseif isa(A, 'cfprepare')
  entries = NaN;
else
  return
end
vIm = [];
if ~isreal(v)
  vIm = imag(v(:));
  v = real(v);
end
try
  % More than one piece needs a check of the heap.
  if entries + numbers <= piece
    [i, j, x] = find(A);
    im = [];
    if ~isreal(x)
      im = imag(x);
      x = real(x);
    end
    y = javaMethod('onEntries', 'org.cfmatrix.bridge.SmallCalls', task, n, i, j, x, im, v(:), vIm, parameter, sent);
  elseif entries > 32 * piece
    return
  else
    [source, operator, ~, isSingle] = cfinternal.sendOperand(A, 'A', n, 8 * count * times, []);
    if isSingle || ~isempty(operator)
      return
    end
    y = javaMethod('onSource', 'org.cfmatrix.bridge.SmallCalls', task, n, source, v(:), vIm, parameter, sent);
  end
  % One real column has come as it is wanted.
  if n == 1 || numel(y) ~= n
    y = cfinternal.fetchSmall(y, n, times * count ^ ~strcmp(task, 'phimv'));
  end
catch failure
  cfinternal.raiseJavaError(failure);
end
end
