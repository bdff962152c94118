function n = checkMatrix(A, name)
%CHECKMATRIX The order of a square numeric matrix; anything else is an error.
[n, width] = size(A);
if ~(isnumeric(A) || islogical(A)) || n ~= width || ~ismatrix(A)
  cfinternal.invalidInput('%s must be a square numeric matrix, not %s.', name, cfinternal.describe(A));
elseif isobject(A)
  cfinternal.checkGathered(A, name);
end
end
