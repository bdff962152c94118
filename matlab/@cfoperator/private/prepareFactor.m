function factor = prepareFactor(given)
%PREPAREFACTOR Complete a factor f(A) of a CFOPERATOR, and build its Java side.
%   GIVEN has the fields A, fn, options, n and turns. The turns are those of 'inverse', 'adjoint'
%   and 'transpose' that it has undergone. A may be a CFPREPARE that is not transposed. This adds
%   the fields of NEWFACTOR, and:
%
%      name, time     the factor is name(time * A); only EXPANDPRODUCT changes them
%      isDerived      whether it did, so that PREPARED belongs to another function
%      matrix         a CFPREPARE for A and Mass, which shares the Java side
%      prepared       an org.cfmatrix.PreparedFunction
%      operator       the result of PROBEHANDLE, or []
%      projects       whether it is 0 on some subspace, so that the identities of f do not hold
%      tolerance      the one in force
%      kept, slot     [] or a cfinternal.KeptMatrices, and the slot for the turns
%
%   If A or Mass is the matrix of an operator, GIVEN.NEARBY is that of MEASUREOPERANDS, with its excess.
[fn, options] = cfinternal.javaFunction(given.fn, given.options);
A = given.A;
factor = newFactor('function', {});
[factor.prepared, factor.operator, factor.tolerance, isSingle] = prepareInJava(A, fn, options, given.n);
if isa(A, 'cfprepare')
  factor.matrix = A;
  [A, options] = unprepared(A, options);
else
  java = [];
  if given.n > 0
    java = cfinternal.callJava('matrix', factor.prepared);
  end
  factor.matrix = holding(cfprepare(), A, onlyFields(options, {'Mass', 'Threads'}), given.n, java, ...
    factor.operator);
end
factor.A = A;
factor.fn = given.fn;
factor.options = options;
factor.n = given.n;
factor.turns = {};
factor.name = char(fn.toString());
factor.time = 1;
factor.isDerived = false;
factor.projects = ignoresNullSpace(options) || ...
  (isfield(options, 'Mass') && given.n > 0 && cfinternal.callJava('hasSingularMass', factor.prepared));
factor.kept = [];
factor.slot = 1;
if isfield(given, 'nearby')
  factor.nearby = given.nearby;
  factor.nearbyMemo = cfinternal.Memo();
end
if mayKeepMatrix(factor)
  factor.kept = cfinternal.KeptMatrices();
end
factor.isSingle = isSingle || (isfield(options, 'Mass') && isa(options.Mass, 'single'));
factor.isReal = isreal(factor.matrix);
if isfield(options, 'Function')
  factor.isReal = false;
elseif isa(given.fn, 'cffraction')
  factor.isReal = factor.isReal && all(structfun(@isreal, saveobj(given.fn)));
elseif isfield(options, 'Cut') && any(strcmp(factor.name, {'sqrt', 'invsqrt', 'log'}))
  factor.isReal = factor.isReal && strcmpi(options.Cut, 'error');
end
for k = 1:numel(given.turns)
  factor = turnFactor(factor, given.turns{k});
end
end

function kept = onlyFields(options, names)
kept = [];
for name = names(isfield(options, names))
  kept(1).(name{1}) = options.(name{1});
end
end

function yes = mayKeepMatrix(factor)
% Other options ask for a certain method, or for more than the norm of the error.
harmless = isfield(factor.options, {'Tolerance', 'Mass', 'Cut', 'Threads', 'Size', 'Function'});
yes = ~isa(factor.A, 'function_handle') && factor.n > 1 && factor.n <= orderLimit('small') && ...
  (isempty(factor.options) || numel(fieldnames(factor.options)) == nnz(harmless));
end
