function tests = test_entries()
% cfentries, against Octave's dense functions.
tests = localfunctions();
end

function check(F, exact, S)
assert(issparse(F));
assertClose(full(F(:)), full(exact(:) .* (S(:) ~= 0)));
end

function testSmallMatrices()
A = [2 -1 0; 0.5 3 1i; 1 0 4];
S = [0 0 1; 1 0 0; 0 1 1];
check(cfentries(A, 'exp', S), expm(A), S);
check(cfentries(sparse(A), 'inv'), inv(A), A);
check(cfentries(A, @(z) 1 ./ (1 + z), 'Tolerance', 1e-11), inv(eye(3) + A), A);
check(cfentries(@(x) A * x, 'sqrt', S), sqrtm(A), S);
check(cfentries(-2 * cfprepare(A)', 'exp'), expm(-2 * A'), A');
check(cfentries(cfexpm(sparse(A)), 'inv', S), expm(-A), S);
check(cfentries(4, 'sqrt'), 2, 1);
end

function testNothingToCompute()
assert(isequal(cfentries([], 'exp'), sparse(0, 0)));
assert(isequal(cfentries(magic(3), 'exp', zeros(3)), sparse(3, 3)));
assert(isequal(cfentries(diag([1 2]), 'exp', [0 1; 0 0]), sparse(2, 2)));
end

function testSeveralComponents()
A = blkdiag(gallery('poisson', 12), gallery('tridiag', 150), 3);
S = A ~= 0 | sprand(295, 295, 0.01);
check(cfentries(A, 'log', S), logm(full(A)), S);
check(cfentries(0 * A, 'cos', S), eye(295), S);
end

function testBadInput()
assertError('cfmatrix:invalidInput', 'S must be 2-by-2', @() cfentries(eye(2), 'exp', eye(3)));
assertError('cfmatrix:invalidInput', 'a pattern is needed', @() cfentries(@(x) x, 'exp'));
assertError('cfmatrix:domain', '', @() cfentries([1 1; 1 1], 'inv'));
end
