function S = patternOf(S, name, n)
%PATTERNOF Where a matrix or a CFPREPARE is not zero, as a sparse logical matrix. It has to have order N.
if isa(S, 'cfprepare')
  parts = partsOf(S);
  S = parts.A;
  if parts.transposed && ~isa(S, 'function_handle')
    S = S.';
  end
end
S = cfinternal.numbersOf(S);
if cfinternal.checkMatrix(S, name) ~= n
  cfinternal.invalidInput('%s must be %d-by-%d, as A is, but it is %s.', name, n, n, cfinternal.describe(S));
end
S = sparse(S ~= 0);
end
