function [source, operator, options, isSingle] = sendOperand(A, name, n, vectors, options, forComplex)
%SENDOPERAND A checked matrix, handle or CFPREPARE of order N, as an org.cfmatrix.bridge.MatrixSource.
%   OPERATOR is what RUNJOB needs to serve the products of a handle, or []. NAME is what errors call
%   the matrix. VECTORS is as for SENDMATRIX. The OPTIONS gain what single precision calls for.
%   FORCOMPLEX, which may be left out, is as for PROBEHANDLE.
operator = [];
isSingle = false;
if isa(A, 'function_handle')
  javaMethod('requireRoom', 'org.cfmatrix.bridge.HostOperator', n);
  operator = cfinternal.probeHandle(A, n, name, nargin > 5 && forComplex);
  source = javaObject('org.cfmatrix.bridge.HostOperator', n, operator.isReal, operator.takesFlag, ...
    vectors);
elseif isobject(A)
  parts = partsOf(A);
  c = double(parts.scale);
  source = javaMethod('multiple', 'org.cfmatrix.bridge.Jobs', parts.java, parts.transposed, ...
    parts.conjugated, real(c), imag(c), vectors);
  operator = parts.operator;
  isSingle = isa(parts.scale, 'single') || ...
    (isfield(parts.options, 'Mass') && isa(parts.options.Mass, 'single'));
  A = parts.A;
else
  source = cfinternal.sendMatrix(A, vectors);
end
if isa(A, 'single')
  isSingle = true;
  if strcmp(name, 'A')
    options(1).SingleData = true;
  end
elseif ~isempty(operator) && operator.isSingle
  isSingle = true;
  options = cfinternal.withSingleTolerance(options);
end
end
