function [t, options, A] = javaCfMatrix(args, example)
%JAVACFMATRIX The org.cfmatrix.CFMatrix for the arguments {A, fn, n, name, value, ...}.
%   A and n may be missing. EXAMPLE is a right call, for the error if fn is missing too.
%   The matrix A comes back as plain numbers.
%   Callers pass Java's exceptions on through RAISEJAVAERROR.
hasMatrix = ~isempty(args) && (isnumeric(args{1}) || islogical(args{1}) || isa(args{1}, 'cfprepare'));
if numel(args) <= hasMatrix
  cfinternal.invalidInput('The function is missing: %s.', example);
end
fn = args{1 + hasMatrix};
options = readDegreeAndOptions(args(2 + hasMatrix:end), {'Symmetric'});
symmetric = false;
if isfield(options, 'Symmetric')
  if ~isSwitch(options.Symmetric)
    cfinternal.invalidInput('Symmetric must be true or false, not %s.', ...
      cfinternal.describe(options.Symmetric));
  end
  symmetric = isequal(options.Symmetric, 1);
  options = rmfield(options, 'Symmetric');
end
cfinternal.loadJava();
order = 0;
A = [];
if hasMatrix
  A = cfinternal.numbersOf(args{1});
  if isa(A, 'cfprepare')
    [A, options] = unprepared(A, options);
  end
  order = cfinternal.checkMatrix(A, 'A');
elseif isfield(options, 'Mass')
  cfinternal.invalidInput('Mass needs the matrix A as the first argument.');
end
% This also checks the options that a given fraction has no use for.
settings = cfinternal.callJava('toOptions', cfinternal.sendOptions(options, order));

if isa(fn, 'cffraction')
  if isfield(options, 'Degree')
    fn = approximant(fn, min(options.Degree, levels(fn)));
  end
  t = cfinternal.callJava('of', 'org.cfmatrix.CFMatrix', toJava(fn));
else
  [f, options] = cfinternal.javaFunction(fn, options);
  if hasMatrix
    t = fitted(A, f, settings, options);
  elseif isfield(options, 'Function') && isfield(options, 'Spectrum')
    t = fitted(diag(sparse(double(options.Spectrum(:)))), f, settings, options);
  elseif isfield(options, 'Function')
    cfinternal.invalidInput( ...
      ['A function handle has no Pade fraction. Give a matrix A to fit one to, or the ' ...
      'option Spectrum, such as [low high].']);
  elseif isfield(options, 'Degree')
    t = cfinternal.callJava('pade', 'org.cfmatrix.CFMatrix', f, int32(options.Degree));
  else
    cfinternal.invalidInput('Give the length n of the Pade fraction, or a matrix A to fit one to: %s.', ...
      example);
  end
end
if symmetric
  t = cfinternal.callJava('symmetric', t);
end
end

function t = fitted(A, f, settings, options)
job = cfinternal.callJava('fitted', 'org.cfmatrix.bridge.HostFunction', cfinternal.sendMatrix(A, 0), f, ...
  settings);
t = cfinternal.runJob(job, [], options, []);
end
