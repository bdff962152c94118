function options = withSingleTolerance(options)
%WITHSINGLETOLERANCE For a handle in single precision, which could never meet the usual default.
if ~isfield(options, 'Tolerance')
  options(1).Tolerance = 1e-5;
end
end
