function shift = shiftAcrossCut(product, pencil, nearby)
%SHIFTACROSSCUT A small change of a matrix that takes a doubtful eigenvalue across the negative axis.
%   PENCIL holds the matrix of a product of NEWPRODUCT, and the Mass if there is one. NEARBY holds them
%   as MEASUREOPERANDS perturbs them. SHIFT is [] if the side of every eigenvalue is certain.
shift = [];
pencil = cellfun(@(X) full(double(X)), pencil, 'UniformOutput', false);
if all(cellfun(@ishermitian, pencil)) && hasHermitianParts(product)
  return
end
d = eig(pencil{:});
z = d(real(d) < 0 & abs(imag(d)) < abs(d) / 2);
if isempty(z)
  return
end
nearby = cellfun(@(X) full(double(X)), nearby, 'UniformOutput', false);
blur = min(abs(z - eig(nearby{:}).'), [], 2);
% A simple real eigenvalue of a real matrix cannot leave the axis.
traits = productTraits(product);
isHeld = traits.isReal && all(cellfun(@isreal, pencil));
isHeld = isHeld & imag(z) == 0 & sum(abs(z - d.') <= 4 * blur, 2) == 1;
k = find(abs(imag(z)) <= blur & ~isHeld, 1);
if ~isempty(k)
  pencil{end + 1} = eye(numel(d));
  shift = 2i * blur(k) * (2 * (imag(z(k)) < 0) - 1) * pencil{2};
end
end

function yes = hasHermitianParts(product)
% A matrix can be Hermitian to rounding without that, as exp(i*pi*H) is for integer eigenvalues.
yes = imag(product.scale) == 0;
for k = 1:numel(product.factors)
  factor = product.factors{k};
  if strcmp(factor.kind, 'function')
    yes = yes && isnumeric(factor.A) && ishermitian(factor.A);
    if yes && isfield(factor.options, 'Function')
      points = norm(factor.A, 1) * cfinternal.fixedNoise(8);
      yes = ~any(imag(cfinternal.sampleFunction(cfinternal.newSampler(factor.options.Function), points)));
    end
  end
  yes = yes && all(cellfun(@hasHermitianParts, factor.parts));
end
end
