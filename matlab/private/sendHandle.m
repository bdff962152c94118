function [source, operator, options] = sendHandle(A, n, vectors, options, name)
%SENDHANDLE Stand in for a function handle in Java, with an org.cfmatrix.bridge.HostOperator.
%   OPERATOR is what RUNJOB needs to serve its products. VECTORS is as for SENDMATRIX.
%   NAME is what errors call the handle, by default A.
if nargin < 5
  name = 'A';
end
javaMethod('requireRoom', 'org.cfmatrix.bridge.HostOperator', n);
operator = probeHandle(A, n, name);
source = javaObject('org.cfmatrix.bridge.HostOperator', n, operator.isReal, operator.takesFlag, ...
  vectors);
if operator.isSingle && ~isfield(options, 'Tolerance')
  % Products in single precision could never meet the usual default.
  options(1).Tolerance = 1e-5;
end
end
