function checkColumns(v, name, n)
%CHECKCOLUMNS Raise an error unless V is a numeric matrix with N rows.
if ~(isnumeric(v) || islogical(v)) || ~ismatrix(v)
  cfinternal.invalidInput('%s must be a numeric column vector or matrix, not %s.', name, ...
    cfinternal.describe(v));
elseif size(v, 1) ~= n
  remedy = '';
  if size(v, 2) == n
    remedy = sprintf(' Pass its transpose, %s.'', if the vectors are its rows.', name);
  end
  cfinternal.invalidInput('%s must have %d rows, as A has, but it is %s.%s', name, n, ...
    cfinternal.describe(v), remedy);
elseif isobject(v)
  cfinternal.checkGathered(v, name);
end
end
