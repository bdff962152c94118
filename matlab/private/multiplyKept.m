function y = multiplyKept(kept, v, n)
%MULTIPLYKEPT Multiply a full double column by an org.cfmatrix.bridge.KeptMatrix of order N.
%   Y is [] if the product has to take the ordinary way, as it has if V is not finite.
if isreal(v)
  y = javaMethod('multiply', kept, v);
else
  y = javaMethod('multiply', kept, [real(v); imag(v)]);
end
if numel(y) > n
  y = complex(y(1:n), y(n + 1:2 * n));
end
end
