function [A, inBasis, d] = heat(n)
%HEAT The heat equation on a line of N points. A is diagonal in the sine basis.
A = -gallery('tridiag', n);
d = -4 * sin(pi * (1:n)' / (2 * n + 2)) .^ 2;
transform = @(x) -imag(fft([0; x; 0; -flipud(x)])(2:n + 1)) / sqrt(2 * n + 2);
inBasis = @(f, x) transform(f .* transform(x));
end
