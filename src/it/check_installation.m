function check_installation(home)
%CHECK_INSTALLATION Run the README's example, the main job and the self-test with the copy under HOME.

% Sine waves are the eigenvectors of the second difference.
n = 400;
A = spdiags(ones(n, 1) * [-1 2 -1], -1:1, n, n);
angles = [3 50 333] * pi / (n + 1);
modes = sin((1:n)' * angles);
lambda = 4 * sin(angles' / 2).^2;
v = sum(modes, 2);

report = evalc('runExample(); passed = solve(A, v, modes, lambda);');
assert(passed && isempty(strfind(report, 'warning: ')), '%s', report);

jars = javaclasspath('-dynamic');
assert(numel(jars) == 1, 'Expected one jar on the class path, found %d.', numel(jars));
for used = {which('cffunmv'), jars{1}}
    assert(strncmp(used{1}, home, numel(home)), '%s is not under %s.', used{1}, home);
end
disp('installation works');
end

function runExample()
readme_example;
end

function passed = solve(A, v, modes, lambda)
check(cfexpmv(-A, v, 5), modes * exp(-5 * lambda));
check(cffunmv(-A, v, 'exp', 20), modes * exp(-lambda));
check(cfsqrtmv(A + speye(size(A)), v), modes * sqrt(lambda + 1));
passed = cfselftest();
end

function check(y, exact)
relativeError = norm(y - exact) / norm(exact);
assert(relativeError <= 1e-10, 'The relative error is %g.', relativeError);
end
