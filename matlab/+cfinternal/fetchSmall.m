function y = fetchSmall(y, n, count)
%FETCHSMALL The N-by-COUNT result from what a method of org.cfmatrix.bridge.SmallCalls returned.
if ~isnumeric(y)
  y = cfinternal.fetchResult(y, [], [], n, count, false);
elseif numel(y) > n * count
  y = reshape(complex(y(1:n * count), y(n * count + 1:end)), n, count);
elseif count > 1 && ~isempty(y)
  y = reshape(y, n, count);
end
end
