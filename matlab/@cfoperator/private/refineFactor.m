function factor = refineFactor(factor, goal, normalizes)
%REFINEFACTOR A factor f(A) whose Java side has its present name and time, and meets a GOAL.
%   GOAL is as for EVALUATEPRODUCT. NORMALIZES sets the option Normalize.
%   The latest few are kept with the factor. A finer tolerance is of no use where the caller has
%   limited the work, or where the products with A are single.
remembered = 4;
options = factor.options;
tolerance = min(goal.tolerance, factor.tolerance);
if any(isfield(options, {'Degree', 'MaxIterations'})) || ...
    (~isempty(factor.operator) && factor.operator.isSingle)
  tolerance = factor.tolerance;
end
if tolerance == factor.tolerance && ~factor.isDerived && ~normalizes && ~goal.entrywise && ...
    ~isempty(factor.prepared) && ~isfield(options, 'AbsTol')
  return
end
% AbsTol holds for the whole formula, and not for a part.
options(1).AbsTol = 0;
options(1).Tolerance = tolerance;
options.Normalize = normalizes;
options.Entrywise = goal.entrywise;
key = sprintf('%s %.17g %.17g %d %d', factor.name, factor.time, tolerance, normalizes, goal.entrywise);
memo = factor.memo;
known = memo.Value;
if isempty(known)
  known = struct('key', {}, 'prepared', {}, 'operator', {});
end
match = find(strcmp({known.key}, key));
if isempty(match)
  [prepared, operator] = prepareAgain(factor, options);
  latest = struct('key', key, 'prepared', {prepared}, 'operator', {operator});
else
  latest = known(match);
  known(match) = [];
end
memo.Value = [latest, known(1:min(end, remembered - 1))];
factor.operator = latest.operator;
factor.prepared = latest.prepared;
for k = 1:numel(factor.turns)
  factor.prepared = cfinternal.callJava(factor.turns{k}, factor.prepared);
end
end

function [prepared, operator] = prepareAgain(factor, options)
A = factor.A;
if ~isempty(factor.prepared)
  A = factor.matrix;
  options = withoutMass(options);
end
if ~factor.isDerived
  fn = cfinternal.javaFunction(factor.fn, options);
elseif strcmp(factor.name, 'exp')
  fn = javaExponential(factor.time);
elseif strncmp(factor.name, 'z^', 2)
  fn = cfinternal.callJava('power', 'org.cfmatrix.MatrixFunction', str2double(factor.name(3:end)));
else
  fn = cfinternal.javaFunction(factor.name);
  A = factor.time * A;
end
[prepared, operator] = prepareInJava(A, fn, options, factor.n);
end
