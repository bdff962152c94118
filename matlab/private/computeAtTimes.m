function [y, info] = computeAtTimes(task, A, b, name, args, wantsInfo)
%COMPUTEATTIMES CFEXPMV or CFPHIMV, for the caller's times and options in ARGS. NAME is that of B.
info = [];
t = 1;
if ~isempty(args)
  t = args{1};
end
if ~wantsInfo && isa(t, 'double') && (isscalar(t) || (isvector(t) && iscolumn(b))) && isfinite(sum(t))
  sent = [];
  isPlain = numel(args) < 2;
  if ~isPlain
    [sent, isPlain] = keptOptions(args(2:end), false, {});
  end
  if isPlain
    y = cfinternal.computeSmall(task, A, b, full([real(t(:)); imag(t(:))]), numel(t), sent);
    if ~isempty(y)
      return
    end
  end
end
if isnumeric(A) && isscalar(A) && ~isempty(args) && isnumeric(args{1}) && ...
    (size(b, 1) > 1 || isa(b, 'function_handle'))
  cfinternal.invalidInput('A is one number, which does not suit %s. The time goes last: cf%s(A, %s, t).', ...
    name, task, name);
end
[t, options] = readTimesAndOptions(args);
[y, info] = cfinternal.compute(task, A, {b}, {name}, t, options, wantsInfo);
if strcmp(task, 'expmv') && ~isscalar(t) && ~iscolumn(b)
  y = reshape(y, size(b, 1), size(b, 2), numel(t));
end
end

function [t, options] = readTimesAndOptions(args)
% Split off the optional times, which default to 1.
t = 1;
if ~isempty(args) && ~ischar(args{1}) && ~isa(args{1}, 'string')
  t = args{1};
  args = args(2:end);
  if ~(isnumeric(t) || islogical(t)) || ~(isvector(t) || isempty(t))
    cfinternal.invalidInput('t must be a number or a vector of numbers, not %s.', cfinternal.describe(t));
  end
end
options = readOptions(args, {});
end
