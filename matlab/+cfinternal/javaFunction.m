function [f, options] = javaFunction(fn, options)
%JAVAFUNCTION The org.cfmatrix.MatrixFunction for a name, a function handle, or a CFFRACTION.
%   A handle that is not that of a known name goes into the field Function of OPTIONS, where RUNJOB
%   finds it whenever Java asks for values.
if nargin < 2
  options = [];
end
if isa(fn, 'function_handle')
  name = regexprep(func2str(fn), '^@', '');
  if isempty(regexpi(name, '^(exp|sqrt|invsqrt|inv|log|sign|cosh?|sinh?|tanh|phi([12]?\d|30))$', 'once'))
    f = cfinternal.callJava('create', 'org.cfmatrix.bridge.HostFunction');
    options(1).Function = fn;
    return
  end
  fn = name;
end
if cfinternal.isText(fn)
  f = cfinternal.callJava('named', 'org.cfmatrix.MatrixFunction', char(fn));
elseif isa(fn, 'cffraction')
  f = cfinternal.callJava('of', 'org.cfmatrix.MatrixFunction', toJava(fn));
else
  cfinternal.invalidInput( ...
    ['fn must be a name such as ''exp'', a function handle such as @(z) 1./(1 + z), ' ...
    'or a cffraction, not %s.'], cfinternal.describe(fn));
end
end
