classdef DenseMethods
%DENSEMETHODS The functions that a CFOPERATOR passes on to its matrix, from any argument.
%   Neither host has a method that catches all names, so each has a line. A name that a host
%   lacks fails there as it would for the matrix. The iterative solvers are left out, since they
%   need only products.

  methods (Hidden)
    % Conversion
    function varargout = double(varargin), varargout = dense('double', nargout, varargin); end
    function varargout = single(varargin), varargout = dense('single', nargout, varargin); end
    function varargout = logical(varargin), varargout = dense('logical', nargout, varargin); end
    function varargout = sparse(varargin), varargout = dense('sparse', nargout, varargin); end
    function varargout = cast(varargin), varargout = dense('cast', nargout, varargin); end
    function varargout = typecast(varargin), varargout = dense('typecast', nargout, varargin); end
    function varargout = complex(varargin), varargout = dense('complex', nargout, varargin); end
    function varargout = int8(varargin), varargout = dense('int8', nargout, varargin); end
    function varargout = int16(varargin), varargout = dense('int16', nargout, varargin); end
    function varargout = int32(varargin), varargout = dense('int32', nargout, varargin); end
    function varargout = int64(varargin), varargout = dense('int64', nargout, varargin); end
    function varargout = uint8(varargin), varargout = dense('uint8', nargout, varargin); end
    function varargout = uint16(varargin), varargout = dense('uint16', nargout, varargin); end
    function varargout = uint32(varargin), varargout = dense('uint32', nargout, varargin); end
    function varargout = uint64(varargin), varargout = dense('uint64', nargout, varargin); end
    function varargout = char(varargin), varargout = dense('char', nargout, varargin); end
    function varargout = string(varargin), varargout = dense('string', nargout, varargin); end
    function varargout = num2cell(varargin), varargout = dense('num2cell', nargout, varargin); end
    function varargout = mat2cell(varargin), varargout = dense('mat2cell', nargout, varargin); end
    function varargout = table(varargin), varargout = dense('table', nargout, varargin); end
    function varargout = array2table(varargin), varargout = dense('array2table', nargout, varargin); end
    function varargout = gather(varargin), varargout = dense('gather', nargout, varargin); end
    function varargout = gpuArray(varargin), varargout = dense('gpuArray', nargout, varargin); end
    function varargout = sym(varargin), varargout = dense('sym', nargout, varargin); end
    function varargout = vpa(varargin), varargout = dense('vpa', nargout, varargin); end

    % Operators on entries
    function varargout = power(varargin), varargout = dense('power', nargout, varargin); end
    function varargout = eq(varargin), varargout = dense('eq', nargout, varargin); end
    function varargout = ne(varargin), varargout = dense('ne', nargout, varargin); end
    function varargout = lt(varargin), varargout = dense('lt', nargout, varargin); end
    function varargout = le(varargin), varargout = dense('le', nargout, varargin); end
    function varargout = gt(varargin), varargout = dense('gt', nargout, varargin); end
    function varargout = ge(varargin), varargout = dense('ge', nargout, varargin); end
    function varargout = and(varargin), varargout = dense('and', nargout, varargin); end
    function varargout = or(varargin), varargout = dense('or', nargout, varargin); end
    function varargout = not(varargin), varargout = dense('not', nargout, varargin); end
    function varargout = xor(varargin), varargout = dense('xor', nargout, varargin); end
    function varargout = bsxfun(varargin), varargout = dense('bsxfun', nargout, varargin); end
    function varargout = arrayfun(varargin), varargout = dense('arrayfun', nargout, varargin); end

    % Functions of entries
    function varargout = abs(varargin), varargout = dense('abs', nargout, varargin); end
    function varargout = angle(varargin), varargout = dense('angle', nargout, varargin); end
    function varargout = arg(varargin), varargout = dense('arg', nargout, varargin); end
    function varargout = sign(varargin), varargout = dense('sign', nargout, varargin); end
    function varargout = sqrt(varargin), varargout = dense('sqrt', nargout, varargin); end
    function varargout = realsqrt(varargin), varargout = dense('realsqrt', nargout, varargin); end
    function varargout = cbrt(varargin), varargout = dense('cbrt', nargout, varargin); end
    function varargout = nthroot(varargin), varargout = dense('nthroot', nargout, varargin); end
    function varargout = realpow(varargin), varargout = dense('realpow', nargout, varargin); end
    function varargout = exp(varargin), varargout = dense('exp', nargout, varargin); end
    function varargout = expm1(varargin), varargout = dense('expm1', nargout, varargin); end
    function varargout = pow2(varargin), varargout = dense('pow2', nargout, varargin); end
    function varargout = log(varargin), varargout = dense('log', nargout, varargin); end
    function varargout = log2(varargin), varargout = dense('log2', nargout, varargin); end
    function varargout = log10(varargin), varargout = dense('log10', nargout, varargin); end
    function varargout = log1p(varargin), varargout = dense('log1p', nargout, varargin); end
    function varargout = reallog(varargin), varargout = dense('reallog', nargout, varargin); end
    function varargout = nextpow2(varargin), varargout = dense('nextpow2', nargout, varargin); end
    function varargout = round(varargin), varargout = dense('round', nargout, varargin); end
    function varargout = floor(varargin), varargout = dense('floor', nargout, varargin); end
    function varargout = ceil(varargin), varargout = dense('ceil', nargout, varargin); end
    function varargout = fix(varargin), varargout = dense('fix', nargout, varargin); end
    function varargout = mod(varargin), varargout = dense('mod', nargout, varargin); end
    function varargout = rem(varargin), varargout = dense('rem', nargout, varargin); end
    function varargout = hypot(varargin), varargout = dense('hypot', nargout, varargin); end
    function varargout = sin(varargin), varargout = dense('sin', nargout, varargin); end
    function varargout = cos(varargin), varargout = dense('cos', nargout, varargin); end
    function varargout = tan(varargin), varargout = dense('tan', nargout, varargin); end
    function varargout = sec(varargin), varargout = dense('sec', nargout, varargin); end
    function varargout = csc(varargin), varargout = dense('csc', nargout, varargin); end
    function varargout = cot(varargin), varargout = dense('cot', nargout, varargin); end
    function varargout = asin(varargin), varargout = dense('asin', nargout, varargin); end
    function varargout = acos(varargin), varargout = dense('acos', nargout, varargin); end
    function varargout = atan(varargin), varargout = dense('atan', nargout, varargin); end
    function varargout = atan2(varargin), varargout = dense('atan2', nargout, varargin); end
    function varargout = asec(varargin), varargout = dense('asec', nargout, varargin); end
    function varargout = acsc(varargin), varargout = dense('acsc', nargout, varargin); end
    function varargout = acot(varargin), varargout = dense('acot', nargout, varargin); end
    function varargout = sinh(varargin), varargout = dense('sinh', nargout, varargin); end
    function varargout = cosh(varargin), varargout = dense('cosh', nargout, varargin); end
    function varargout = tanh(varargin), varargout = dense('tanh', nargout, varargin); end
    function varargout = sech(varargin), varargout = dense('sech', nargout, varargin); end
    function varargout = csch(varargin), varargout = dense('csch', nargout, varargin); end
    function varargout = coth(varargin), varargout = dense('coth', nargout, varargin); end
    function varargout = asinh(varargin), varargout = dense('asinh', nargout, varargin); end
    function varargout = acosh(varargin), varargout = dense('acosh', nargout, varargin); end
    function varargout = atanh(varargin), varargout = dense('atanh', nargout, varargin); end
    function varargout = sind(varargin), varargout = dense('sind', nargout, varargin); end
    function varargout = cosd(varargin), varargout = dense('cosd', nargout, varargin); end
    function varargout = tand(varargin), varargout = dense('tand', nargout, varargin); end
    function varargout = asind(varargin), varargout = dense('asind', nargout, varargin); end
    function varargout = acosd(varargin), varargout = dense('acosd', nargout, varargin); end
    function varargout = atand(varargin), varargout = dense('atand', nargout, varargin); end
    function varargout = atan2d(varargin), varargout = dense('atan2d', nargout, varargin); end
    function varargout = sinpi(varargin), varargout = dense('sinpi', nargout, varargin); end
    function varargout = cospi(varargin), varargout = dense('cospi', nargout, varargin); end
    function varargout = sinc(varargin), varargout = dense('sinc', nargout, varargin); end
    function varargout = deg2rad(varargin), varargout = dense('deg2rad', nargout, varargin); end
    function varargout = rad2deg(varargin), varargout = dense('rad2deg', nargout, varargin); end
    function varargout = unwrap(varargin), varargout = dense('unwrap', nargout, varargin); end
    function varargout = erf(varargin), varargout = dense('erf', nargout, varargin); end
    function varargout = erfc(varargin), varargout = dense('erfc', nargout, varargin); end
    function varargout = erfcx(varargin), varargout = dense('erfcx', nargout, varargin); end
    function varargout = erfinv(varargin), varargout = dense('erfinv', nargout, varargin); end
    function varargout = erfcinv(varargin), varargout = dense('erfcinv', nargout, varargin); end
    function varargout = gamma(varargin), varargout = dense('gamma', nargout, varargin); end
    function varargout = gammaln(varargin), varargout = dense('gammaln', nargout, varargin); end
    function varargout = gammainc(varargin), varargout = dense('gammainc', nargout, varargin); end
    function varargout = psi(varargin), varargout = dense('psi', nargout, varargin); end
    function varargout = beta(varargin), varargout = dense('beta', nargout, varargin); end
    function varargout = betainc(varargin), varargout = dense('betainc', nargout, varargin); end
    function varargout = besselj(varargin), varargout = dense('besselj', nargout, varargin); end
    function varargout = bessely(varargin), varargout = dense('bessely', nargout, varargin); end
    function varargout = besseli(varargin), varargout = dense('besseli', nargout, varargin); end
    function varargout = besselk(varargin), varargout = dense('besselk', nargout, varargin); end
    function varargout = eps(varargin), varargout = dense('eps', nargout, varargin); end
    function varargout = isnan(varargin), varargout = dense('isnan', nargout, varargin); end
    function varargout = isinf(varargin), varargout = dense('isinf', nargout, varargin); end
    function varargout = isfinite(varargin), varargout = dense('isfinite', nargout, varargin); end
    function varargout = isna(varargin), varargout = dense('isna', nargout, varargin); end
    function varargout = ismissing(varargin), varargout = dense('ismissing', nargout, varargin); end
    function varargout = signbit(varargin), varargout = dense('signbit', nargout, varargin); end
    function varargout = rescale(varargin), varargout = dense('rescale', nargout, varargin); end

    % Shape
    function varargout = horzcat(varargin), varargout = joined('horzcat', nargout, varargin); end
    function varargout = vertcat(varargin), varargout = joined('vertcat', nargout, varargin); end
    function varargout = cat(varargin), varargout = dense('cat', nargout, varargin); end
    function varargout = blkdiag(varargin), varargout = dense('blkdiag', nargout, varargin); end
    function varargout = reshape(varargin), varargout = dense('reshape', nargout, varargin); end
    function varargout = vec(varargin), varargout = dense('vec', nargout, varargin); end
    function varargout = repmat(varargin), varargout = dense('repmat', nargout, varargin); end
    function varargout = repelem(varargin), varargout = dense('repelem', nargout, varargin); end
    function varargout = permute(varargin), varargout = dense('permute', nargout, varargin); end
    function varargout = ipermute(varargin), varargout = dense('ipermute', nargout, varargin); end
    function varargout = squeeze(varargin), varargout = dense('squeeze', nargout, varargin); end
    function varargout = shiftdim(varargin), varargout = dense('shiftdim', nargout, varargin); end
    function varargout = circshift(varargin), varargout = dense('circshift', nargout, varargin); end
    function varargout = flip(varargin), varargout = dense('flip', nargout, varargin); end
    function varargout = fliplr(varargin), varargout = dense('fliplr', nargout, varargin); end
    function varargout = flipud(varargin), varargout = dense('flipud', nargout, varargin); end
    function varargout = rot90(varargin), varargout = dense('rot90', nargout, varargin); end
    function varargout = spdiags(varargin), varargout = dense('spdiags', nargout, varargin); end
    function varargout = tril(varargin), varargout = dense('tril', nargout, varargin); end
    function varargout = triu(varargin), varargout = dense('triu', nargout, varargin); end
    function varargout = kron(varargin), varargout = dense('kron', nargout, varargin); end
    function varargout = toeplitz(varargin), varargout = dense('toeplitz', nargout, varargin); end
    function varargout = hankel(varargin), varargout = dense('hankel', nargout, varargin); end
    function varargout = fftshift(varargin), varargout = dense('fftshift', nargout, varargin); end
    function varargout = ifftshift(varargin), varargout = dense('ifftshift', nargout, varargin); end

    % Reduction and search
    function varargout = any(varargin), varargout = dense('any', nargout, varargin); end
    function varargout = all(varargin), varargout = dense('all', nargout, varargin); end
    function varargout = find(varargin), varargout = dense('find', nargout, varargin); end
    function varargout = nnz(varargin), varargout = dense('nnz', nargout, varargin); end
    function varargout = nzmax(varargin), varargout = dense('nzmax', nargout, varargin); end
    function varargout = nonzeros(varargin), varargout = dense('nonzeros', nargout, varargin); end
    function varargout = spones(varargin), varargout = dense('spones', nargout, varargin); end
    function varargout = spfun(varargin), varargout = dense('spfun', nargout, varargin); end
    function varargout = max(varargin), varargout = dense('max', nargout, varargin); end
    function varargout = min(varargin), varargout = dense('min', nargout, varargin); end
    function varargout = bounds(varargin), varargout = dense('bounds', nargout, varargin); end
    function varargout = maxk(varargin), varargout = dense('maxk', nargout, varargin); end
    function varargout = mink(varargin), varargout = dense('mink', nargout, varargin); end
    function varargout = cummax(varargin), varargout = dense('cummax', nargout, varargin); end
    function varargout = cummin(varargin), varargout = dense('cummin', nargout, varargin); end
    function varargout = prod(varargin), varargout = dense('prod', nargout, varargin); end
    function varargout = cumsum(varargin), varargout = dense('cumsum', nargout, varargin); end
    function varargout = cumprod(varargin), varargout = dense('cumprod', nargout, varargin); end
    function varargout = sumsq(varargin), varargout = dense('sumsq', nargout, varargin); end
    function varargout = meansq(varargin), varargout = dense('meansq', nargout, varargin); end
    function varargout = mean(varargin), varargout = dense('mean', nargout, varargin); end
    function varargout = median(varargin), varargout = dense('median', nargout, varargin); end
    function varargout = mode(varargin), varargout = dense('mode', nargout, varargin); end
    function varargout = var(varargin), varargout = dense('var', nargout, varargin); end
    function varargout = std(varargin), varargout = dense('std', nargout, varargin); end
    function varargout = rms(varargin), varargout = dense('rms', nargout, varargin); end
    function varargout = cov(varargin), varargout = dense('cov', nargout, varargin); end
    function varargout = corr(varargin), varargout = dense('corr', nargout, varargin); end
    function varargout = corrcoef(varargin), varargout = dense('corrcoef', nargout, varargin); end
    function varargout = normalize(varargin), varargout = dense('normalize', nargout, varargin); end
    function varargout = zscore(varargin), varargout = dense('zscore', nargout, varargin); end
    function varargout = quantile(varargin), varargout = dense('quantile', nargout, varargin); end
    function varargout = prctile(varargin), varargout = dense('prctile', nargout, varargin); end
    function varargout = movmean(varargin), varargout = dense('movmean', nargout, varargin); end
    function varargout = diff(varargin), varargout = dense('diff', nargout, varargin); end
    function varargout = gradient(varargin), varargout = dense('gradient', nargout, varargin); end
    function varargout = del2(varargin), varargout = dense('del2', nargout, varargin); end
    function varargout = trapz(varargin), varargout = dense('trapz', nargout, varargin); end
    function varargout = cumtrapz(varargin), varargout = dense('cumtrapz', nargout, varargin); end
    function varargout = dot(varargin), varargout = dense('dot', nargout, varargin); end
    function varargout = cross(varargin), varargout = dense('cross', nargout, varargin); end
    function varargout = vecnorm(varargin), varargout = dense('vecnorm', nargout, varargin); end
    function varargout = sort(varargin), varargout = dense('sort', nargout, varargin); end
    function varargout = sortrows(varargin), varargout = dense('sortrows', nargout, varargin); end
    function varargout = issorted(varargin), varargout = dense('issorted', nargout, varargin); end
    function varargout = unique(varargin), varargout = dense('unique', nargout, varargin); end
    function varargout = uniquetol(varargin), varargout = dense('uniquetol', nargout, varargin); end
    function varargout = ismember(varargin), varargout = dense('ismember', nargout, varargin); end
    function varargout = union(varargin), varargout = dense('union', nargout, varargin); end
    function varargout = intersect(varargin), varargout = dense('intersect', nargout, varargin); end
    function varargout = setdiff(varargin), varargout = dense('setdiff', nargout, varargin); end
    function varargout = accumarray(varargin), varargout = dense('accumarray', nargout, varargin); end
    function varargout = histc(varargin), varargout = dense('histc', nargout, varargin); end
    function varargout = histcounts(varargin), varargout = dense('histcounts', nargout, varargin); end

    % Linear algebra
    function varargout = norm(varargin), varargout = dense('norm', nargout, varargin); end
    function varargout = normest(varargin), varargout = dense('normest', nargout, varargin); end
    function varargout = normest1(varargin), varargout = dense('normest1', nargout, varargin); end
    function varargout = cond(varargin), varargout = dense('cond', nargout, varargin); end
    function varargout = condest(varargin), varargout = dense('condest', nargout, varargin); end
    function varargout = condeig(varargin), varargout = dense('condeig', nargout, varargin); end
    function varargout = rcond(varargin), varargout = dense('rcond', nargout, varargin); end
    function varargout = rank(varargin), varargout = dense('rank', nargout, varargin); end
    function varargout = sprank(varargin), varargout = dense('sprank', nargout, varargin); end
    function varargout = null(varargin), varargout = dense('null', nargout, varargin); end
    function varargout = orth(varargin), varargout = dense('orth', nargout, varargin); end
    function varargout = rref(varargin), varargout = dense('rref', nargout, varargin); end
    function varargout = pinv(varargin), varargout = dense('pinv', nargout, varargin); end
    function varargout = eig(varargin), varargout = dense('eig', nargout, varargin); end
    function varargout = eigs(varargin), varargout = dense('eigs', nargout, varargin); end
    function varargout = svd(varargin), varargout = dense('svd', nargout, varargin); end
    function varargout = svds(varargin), varargout = dense('svds', nargout, varargin); end
    function varargout = gsvd(varargin), varargout = dense('gsvd', nargout, varargin); end
    function varargout = schur(varargin), varargout = dense('schur', nargout, varargin); end
    function varargout = rsf2csf(varargin), varargout = dense('rsf2csf', nargout, varargin); end
    function varargout = ordschur(varargin), varargout = dense('ordschur', nargout, varargin); end
    function varargout = ordeig(varargin), varargout = dense('ordeig', nargout, varargin); end
    function varargout = hess(varargin), varargout = dense('hess', nargout, varargin); end
    function varargout = qz(varargin), varargout = dense('qz', nargout, varargin); end
    function varargout = balance(varargin), varargout = dense('balance', nargout, varargin); end
    function varargout = chol(varargin), varargout = dense('chol', nargout, varargin); end
    function varargout = cholupdate(varargin), varargout = dense('cholupdate', nargout, varargin); end
    function varargout = cholinv(varargin), varargout = dense('cholinv', nargout, varargin); end
    function varargout = chol2inv(varargin), varargout = dense('chol2inv', nargout, varargin); end
    function varargout = ldl(varargin), varargout = dense('ldl', nargout, varargin); end
    function varargout = lu(varargin), varargout = dense('lu', nargout, varargin); end
    function varargout = ilu(varargin), varargout = dense('ilu', nargout, varargin); end
    function varargout = ichol(varargin), varargout = dense('ichol', nargout, varargin); end
    function varargout = qr(varargin), varargout = dense('qr', nargout, varargin); end
    function varargout = linsolve(varargin), varargout = dense('linsolve', nargout, varargin); end
    function varargout = lscov(varargin), varargout = dense('lscov', nargout, varargin); end
    function varargout = lsqnonneg(varargin), varargout = dense('lsqnonneg', nargout, varargin); end
    function varargout = lsqminnorm(varargin), varargout = dense('lsqminnorm', nargout, varargin); end
    function varargout = decomposition(varargin), varargout = dense('decomposition', nargout, varargin); end
    function varargout = subspace(varargin), varargout = dense('subspace', nargout, varargin); end
    function varargout = sylvester(varargin), varargout = dense('sylvester', nargout, varargin); end
    function varargout = poly(varargin), varargout = dense('poly', nargout, varargin); end
    function varargout = polyeig(varargin), varargout = dense('polyeig', nargout, varargin); end
    function varargout = polyval(varargin), varargout = dense('polyval', nargout, varargin); end
    function varargout = polyvalm(varargin), varargout = dense('polyvalm', nargout, varargin); end
    function varargout = funm(varargin), varargout = dense('funm', nargout, varargin); end
    function varargout = expmv(varargin), varargout = dense('expmv', nargout, varargin); end
    function varargout = pagemtimes(varargin), varargout = dense('pagemtimes', nargout, varargin); end

    % Structure
    function varargout = issymmetric(varargin), varargout = dense('issymmetric', nargout, varargin); end
    function varargout = ishermitian(varargin), varargout = dense('ishermitian', nargout, varargin); end
    function varargout = isdefinite(varargin), varargout = dense('isdefinite', nargout, varargin); end
    function varargout = isdiag(varargin), varargout = dense('isdiag', nargout, varargin); end
    function varargout = istril(varargin), varargout = dense('istril', nargout, varargin); end
    function varargout = istriu(varargin), varargout = dense('istriu', nargout, varargin); end
    function varargout = isbanded(varargin), varargout = dense('isbanded', nargout, varargin); end
    function varargout = bandwidth(varargin), varargout = dense('bandwidth', nargout, varargin); end
    function varargout = symrcm(varargin), varargout = dense('symrcm', nargout, varargin); end
    function varargout = amd(varargin), varargout = dense('amd', nargout, varargin); end
    function varargout = colamd(varargin), varargout = dense('colamd', nargout, varargin); end
    function varargout = symamd(varargin), varargout = dense('symamd', nargout, varargin); end
    function varargout = dmperm(varargin), varargout = dense('dmperm', nargout, varargin); end
    function varargout = graph(varargin), varargout = dense('graph', nargout, varargin); end
    function varargout = digraph(varargin), varargout = dense('digraph', nargout, varargin); end

    % Signals and grids
    function varargout = fft(varargin), varargout = dense('fft', nargout, varargin); end
    function varargout = ifft(varargin), varargout = dense('ifft', nargout, varargin); end
    function varargout = fft2(varargin), varargout = dense('fft2', nargout, varargin); end
    function varargout = ifft2(varargin), varargout = dense('ifft2', nargout, varargin); end
    function varargout = fftn(varargin), varargout = dense('fftn', nargout, varargin); end
    function varargout = ifftn(varargin), varargout = dense('ifftn', nargout, varargin); end
    function varargout = conv(varargin), varargout = dense('conv', nargout, varargin); end
    function varargout = conv2(varargin), varargout = dense('conv2', nargout, varargin); end
    function varargout = convn(varargin), varargout = dense('convn', nargout, varargin); end
    function varargout = filter(varargin), varargout = dense('filter', nargout, varargin); end
    function varargout = filter2(varargin), varargout = dense('filter2', nargout, varargin); end
    function varargout = interp1(varargin), varargout = dense('interp1', nargout, varargin); end
    function varargout = interp2(varargin), varargout = dense('interp2', nargout, varargin); end

    % Control and statistics
    function varargout = ss(varargin), varargout = dense('ss', nargout, varargin); end
    function varargout = ctrb(varargin), varargout = dense('ctrb', nargout, varargin); end
    function varargout = obsv(varargin), varargout = dense('obsv', nargout, varargin); end
    function varargout = lyap(varargin), varargout = dense('lyap', nargout, varargin); end
    function varargout = dlyap(varargin), varargout = dense('dlyap', nargout, varargin); end
    function varargout = care(varargin), varargout = dense('care', nargout, varargin); end
    function varargout = dare(varargin), varargout = dense('dare', nargout, varargin); end
    function varargout = idare(varargin), varargout = dense('idare', nargout, varargin); end
    function varargout = lqr(varargin), varargout = dense('lqr', nargout, varargin); end
    function varargout = dlqr(varargin), varargout = dense('dlqr', nargout, varargin); end
    function varargout = place(varargin), varargout = dense('place', nargout, varargin); end
    function varargout = mvnrnd(varargin), varargout = dense('mvnrnd', nargout, varargin); end
    function varargout = mvnpdf(varargin), varargout = dense('mvnpdf', nargout, varargin); end

    % Text and files
    function varargout = fprintf(varargin), varargout = dense('fprintf', nargout, varargin); end
    function varargout = printf(varargin), varargout = dense('printf', nargout, varargin); end
    function varargout = sprintf(varargin), varargout = dense('sprintf', nargout, varargin); end
    function varargout = num2str(varargin), varargout = dense('num2str', nargout, varargin); end
    function varargout = mat2str(varargin), varargout = dense('mat2str', nargout, varargin); end
    function varargout = int2str(varargin), varargout = dense('int2str', nargout, varargin); end
    function varargout = rat(varargin), varargout = dense('rat', nargout, varargin); end
    function varargout = rats(varargin), varargout = dense('rats', nargout, varargin); end
    function varargout = fdisp(varargin), varargout = dense('fdisp', nargout, varargin); end
    function varargout = fwrite(varargin), varargout = dense('fwrite', nargout, varargin); end
    function varargout = dlmwrite(varargin), varargout = dense('dlmwrite', nargout, varargin); end
    function varargout = csvwrite(varargin), varargout = dense('csvwrite', nargout, varargin); end
    function varargout = writematrix(varargin), varargout = dense('writematrix', nargout, varargin); end
    function varargout = jsonencode(varargin), varargout = dense('jsonencode', nargout, varargin); end

    % Graphics
    function varargout = plot(varargin), varargout = dense('plot', nargout, varargin); end
    function varargout = plot3(varargin), varargout = dense('plot3', nargout, varargin); end
    function varargout = semilogx(varargin), varargout = dense('semilogx', nargout, varargin); end
    function varargout = semilogy(varargin), varargout = dense('semilogy', nargout, varargin); end
    function varargout = loglog(varargin), varargout = dense('loglog', nargout, varargin); end
    function varargout = stem(varargin), varargout = dense('stem', nargout, varargin); end
    function varargout = stem3(varargin), varargout = dense('stem3', nargout, varargin); end
    function varargout = stairs(varargin), varargout = dense('stairs', nargout, varargin); end
    function varargout = bar(varargin), varargout = dense('bar', nargout, varargin); end
    function varargout = bar3(varargin), varargout = dense('bar3', nargout, varargin); end
    function varargout = area(varargin), varargout = dense('area', nargout, varargin); end
    function varargout = scatter(varargin), varargout = dense('scatter', nargout, varargin); end
    function varargout = hist(varargin), varargout = dense('hist', nargout, varargin); end
    function varargout = histogram(varargin), varargout = dense('histogram', nargout, varargin); end
    function varargout = image(varargin), varargout = dense('image', nargout, varargin); end
    function varargout = imagesc(varargin), varargout = dense('imagesc', nargout, varargin); end
    function varargout = imshow(varargin), varargout = dense('imshow', nargout, varargin); end
    function varargout = imwrite(varargin), varargout = dense('imwrite', nargout, varargin); end
    function varargout = heatmap(varargin), varargout = dense('heatmap', nargout, varargin); end
    function varargout = pcolor(varargin), varargout = dense('pcolor', nargout, varargin); end
    function varargout = contour(varargin), varargout = dense('contour', nargout, varargin); end
    function varargout = contourf(varargin), varargout = dense('contourf', nargout, varargin); end
    function varargout = contourc(varargin), varargout = dense('contourc', nargout, varargin); end
    function varargout = surf(varargin), varargout = dense('surf', nargout, varargin); end
    function varargout = surfc(varargin), varargout = dense('surfc', nargout, varargin); end
    function varargout = mesh(varargin), varargout = dense('mesh', nargout, varargin); end
    function varargout = meshc(varargin), varargout = dense('meshc', nargout, varargin); end
    function varargout = waterfall(varargin), varargout = dense('waterfall', nargout, varargin); end
    function varargout = quiver(varargin), varargout = dense('quiver', nargout, varargin); end
    function varargout = spy(varargin), varargout = dense('spy', nargout, varargin); end

    % Arrays 'like' this one
    function varargout = zeros(varargin), varargout = dense('zeros', nargout, varargin); end
    function varargout = ones(varargin), varargout = dense('ones', nargout, varargin); end
    function varargout = eye(varargin), varargout = dense('eye', nargout, varargin); end
    function varargout = nan(varargin), varargout = dense('nan', nargout, varargin); end
    function varargout = NaN(varargin), varargout = dense('NaN', nargout, varargin); end
    function varargout = inf(varargin), varargout = dense('inf', nargout, varargin); end
    function varargout = Inf(varargin), varargout = dense('Inf', nargout, varargin); end
    function varargout = rand(varargin), varargout = dense('rand', nargout, varargin); end
    function varargout = randn(varargin), varargout = dense('randn', nargout, varargin); end
  end
end

function results = dense(name, count, args)
for k = 1:numel(args)
  if ~isa(args{k}, 'cfinternal.DenseMethods')
    continue
  elseif k > 1 && cfinternal.isText(args{k - 1}) && strcmp(char(args{k - 1}), 'like')
    args(k - 1:k) = {'like', zeros(1, precisionOf(args{k}))};
  else
    args{k} = full(args{k});
  end
end
results = {};
[results{1:count}] = feval(name, args{:});
end

function results = joined(name, count, args)
try
  results = dense(name, count, args);
catch failure
  if exist('OCTAVE_VERSION', 'builtin') && strncmp(failure.identifier, 'cfmatrix:', 9)
    % Within brackets, Octave replaces the error by "method failed".
    warning(failure.identifier, '%s', failure.message);
  end
  rethrow(failure);
end
end
