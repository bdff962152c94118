function tests = test_absolute_tolerance()
% The option AbsTol, and the name 'inv'.
tests = localfunctions();
end

function testDecayedResult()
A = -gallery('poisson', 30);
v = sin((1:900)' .^ 2);
exact = expm(2000 * full(A(1:30, 1:30) + 2 * speye(30)));
exact = reshape(exact * reshape(v, 30, 30) * exact, [], 1);
[~, strict] = cfexpmv(A, v, 2000, 'Method', 'krylov');
[y, info] = cfexpmv(A, v, 2000, 'Method', 'krylov', 'AbsTol', 1e-9);
assert(info.converged && norm(y - exact) <= 1e-9 && info.products < strict.products);
end

function testTheWarningNamesTheOption()
H = gallery('tridiag', 300) - 2 * speye(300);
[~, info] = assertWarning('cfmatrix:notConverged', @() cftrace(H, 'sinh'));
assert(any(strfind(info.message, 'AbsTol')));
assertNoWarning(@() assert(abs(cftrace(H, 'sinh', 'AbsTol', 1e-10)) <= 1e-10));
end

function testFormulaOfOperators()
A = sprandn(20, 20, 0.3);
v = ones(20, 1);
E = cfexpm(A, 'AbsTol', 1e-9);
assertNoWarning(@() assert(norm((E - expm(full(A))) * v) <= 1e-9));
B = -gallery('poisson', 20);
assertClose((1e8 * cfexpm(400 * B, 'AbsTol', 1e-6)) * eye(400, 1), ...
  1e8 * expm(400 * full(B)) * eye(400, 1), 1e-4);
end

function testBadValues()
assertError('cfmatrix:invalidInput', 'AbsTol is -1', @() cfexpmv(1, 1, 'AbsTol', -1));
assertError('cfmatrix:invalidInput', 'AbsTol must be one real', @() cfexpmv(1, 1, 'AbsTol', [1 2]));
assertClose(cfexpmv(1, 1, 'A', 'pade'), exp(1));
end

function testInverseByName()
A = [4 1 0; 1i 3 1; 0 2 -5];
assertClose(cffunmv(A, [1; 2; 3], 'INV'), A \ [1; 2; 3]);
assertClose(cfdiag(sparse(A), @inv), diag(inv(A)));
assertError('cfmatrix:domain', '', @() cffunmv([1 1; 1 1], [1; 0], 'inv'));
end
