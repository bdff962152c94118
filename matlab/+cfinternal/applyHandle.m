function y = applyHandle(operator, x, adjoint)
%APPLYHANDLE One checked product with the function handle that PROBEHANDLE described.
if ~operator.takesFlag
  y = operator.handle(x);
elseif adjoint
  y = operator.handle('transp', x);
else
  y = operator.handle('notransp', x);
end
if ~isfloat(y) || ~iscolumn(y) || numel(y) ~= numel(x)
  cfinternal.invalidInput('The function handle %s must return a %d-by-1 double, but it returned %s.', ...
    operator.name, numel(x), cfinternal.describe(y));
elseif isobject(y)
  cfinternal.checkGathered(y, ['What ' operator.name ' returns']);
end
y = full(y);
if ~all(isfinite(y))
  cfinternal.invalidInput('The function handle %s returned NaN or Inf in element %d.', operator.name, ...
    find(~isfinite(y), 1));
end
if operator.isReal && ~isreal(y)
  % A real operator that works through the FFT may leave rounding errors in the imaginary part.
  if norm(imag(y)) > 100 * eps(class(y)) * norm(y)
    cfinternal.invalidInput(['The function handle %s returned a complex vector after a real one. ' ...
      'It must be linear, and the same at every call.'], operator.name);
  end
  y = real(y);
end
end
