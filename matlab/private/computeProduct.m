function [y, info] = computeProduct(A, v, name, f, handle, args, takesDegree, wantsInfo)
%COMPUTEPRODUCT f(A)*V for the Java function F, and the caller's options in ARGS. NAME is that of V.
%   HANDLE is the function handle that serves F, or []. If TAKESDEGREE, ARGS may begin with the length n.
info = [];
if ~wantsInfo && isempty(handle)
  sent = [];
  isPlain = isempty(args);
  if ~isPlain
    [sent, isPlain] = keptOptions(args, takesDegree, {});
  end
  if isPlain
    y = cfinternal.computeSmall('funmv', A, v, f, 1, sent);
    if ~isempty(y)
      return
    end
  end
end
options = readCallOptions(args, takesDegree, {});
if ~isempty(handle)
  options(1).Function = handle;
end
[y, info] = cfinternal.compute('funmv', A, {v}, {name}, f, options, wantsInfo);
end
