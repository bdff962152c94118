function values = callWithColumn(fn, z)
%CALLWITHCOLUMN Calls the caller's function handle with many points at once.
% An "if" takes a column for true only if all of it is. Octave can tell when that is asked.
if exist('OCTAVE_VERSION', 'builtin')
  previous = warning('error', 'Octave:array-as-logical');
  restore = onCleanup(@() warning(previous));
end
values = fn(z);
end
