function [Y, info] = cfevolve(A, c, y0, times, varargin)
%CFEVOLVE Solve a linear system whose matrix changes with time.
%   Y = CFEVOLVE({A1, ..., Am}, C, Y0, TIMES) solves
%
%      y' = (c1(t)*A1 + ... + cm(t)*Am) * y,   y(TIMES(1)) = Y0,
%
%   where the handle C(T) returns the m coefficients, real or complex, for one time T.
%   Y(:, J) belongs to TIMES(J), which ascend or descend and are at least two. If Y0 has
%   several columns, Y(:, :, J) does. The matrices may be stiff. A unitary evolution keeps
%   its norm, and a Markov chain its sum and its signs.
%
%   C may jump. It is first scanned at 10,000 even times, and at four between any two
%   TIMES, so a pulse is seen unless it falls between two of those. C is called with
%   many times at once if it is an anonymous formula of elementwise functions, such as
%   SIN, MAX(T, 0) or INTERP1. A function of your own is called with one at a time.
%
%   [Y, INFO] = CFEVOLVE(..., NAME, VALUE) takes the options and returns the record that
%   CFFUNMV describes, except for Entrywise and NullSpace. Tolerance, by default 1e-8, bounds
%   the relative error of each column of Y, and not that of one step. With 'Mass', M the
%   left side is M*y', for a regular M. Two further options are
%
%      Jumps        times at which C may jump, such as the ends of a short pulse (none)
%      Resolution   the distance of the times in the scan (1e-4 of the whole time)
%
%   INFO.route names the last kind of step: 'series', 'magnus', 'radau' or 'dense'.
%
%   The matrices must be stored, not handles. A larger Resolution shortens a small call. A Method
%   other than 'auto', Restart, MaxIterations and 'Approximant', 'pade' choose Magnus steps, and
%   apply to their exponentials.
%
%   Example:
%      Z = [1 0; 0 -1];
%      X = [0 1; 1 0];
%      psi = cfevolve({Z, X}, @(t) -1i * [t, 0.5], [1; 0], linspace(-20, 20, 200));
%
%   See also CFEXPMV, CFPHIMV, ODE45.
if nargin < 4
  cfinternal.invalidInput(['cfevolve needs matrices, their coefficients, a start and times: ' ...
    'cfevolve({A1, A2}, @(t) [1, sin(t)], y0, [0 1]).']);
elseif ~isa(c, 'function_handle')
  cfinternal.invalidInput('c must be a function handle, such as @(t) [1, sin(t)], not %s.', ...
    cfinternal.describe(c));
end
options = readOptions(varargin, {'Jumps', 'Resolution'});
[A, options, n] = readMatrices(A, options);
y0 = cfinternal.numbersOf(y0);
cfinternal.checkColumns(y0, 'y0', n);
checkTimes(times, 'times');
count = size(y0, 2) * numel(times);
isSingle = any(cellfun('isclass', [A, {y0, times}], 'single')) || ...
  (isfield(options, 'Mass') && isa(options.Mass, 'single'));

cfinternal.loadJava();
try
  if n * count == 0
    [Y, info] = cfinternal.emptyResult(n, count, options, n);
  else
    if isa(c(double(times(1) + times(end)) / 2), 'single')
      isSingle = true;
      options = cfinternal.withSingleTolerance(options);
    end
    sampler = coefficientSampler(c, numel(A), double(times(1)), double(times(end)));
    drive = sendDrive(A, options, 6 * count);
    job = drive.evolve(cfinternal.sendColumns(y0, 'y0'), cfinternal.sendColumns(times(:), 'times'), ...
      cfinternal.sendOptions(options, n));
    options(1).Drive = sampler;
    [Y, info] = cfinternal.fetchResult(job, [], options, n, count, nargout > 1);
  end
catch failure
  cfinternal.raiseJavaError(failure);
end
if ~iscolumn(y0)
  Y = reshape(Y, n, size(y0, 2), numel(times));
  if nargout > 1 && ~isempty(info.logNorm)
    info.logNorm = reshape(info.logNorm, 1, size(y0, 2), []);
  end
end
if isSingle
  Y = cfinternal.toSingle(Y);
end
end

function [A, options, n] = readMatrices(A, options)
% Prepared matrices give their entries, and a Mass that they all share.
if ~iscell(A)
  A = {A};
elseif isempty(A)
  cfinternal.invalidInput('A is an empty cell. Pass one matrix for each coefficient.');
end
A = reshape(A, 1, []);
masses = cell(size(A));
for k = 1:numel(A)
  if isa(A{k}, 'cfprepare')
    [A{k}, own] = unprepared(A{k}, []);
    if isfield(own, 'Mass')
      masses{k} = own.Mass;
    end
  end
  name = sprintf('A{%d}', k);
  A{k} = cfinternal.numbersOf(A{k});
  n = cfinternal.checkMatrix(A{k}, name);
  cfinternal.checkFinite(A{k}, name);
  if n ~= size(A{1}, 1) || ~isequal(masses{k}, masses{1})
    cfinternal.invalidInput('%s differs from A{1} in its size, or in the Mass that it was prepared with.', name);
  end
end
if ~isempty(masses{1}) && isfield(options, 'Mass')
  cfinternal.invalidInput('Matrices that were prepared with Mass take no second Mass.');
elseif ~isempty(masses{1})
  options(1).Mass = masses{1};
end
end

function checkTimes(times, name)
if ~(isnumeric(times) && isreal(times) && (isvector(times) || isempty(times)))
  cfinternal.invalidInput('%s must be a vector of real times, not %s.', name, cfinternal.describe(times));
end
end

function drive = sendDrive(A, options, vectors)
drive = javaObject('org.cfmatrix.bridge.HostDrive');
for k = 1:numel(A)
  drive.add(cfinternal.sendMatrix(A{k}, vectors));
end
if isfield(options, 'Jumps')
  checkTimes(options.Jumps, 'Jumps');
  drive.setJumps(cfinternal.sendColumns(options.Jumps(:), 'Jumps'));
end
if isfield(options, 'Resolution')
  drive.setResolution(options.Resolution);
end
end
