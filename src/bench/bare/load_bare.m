function yes = load_bare()
% Starts Java as the product does, with the prototypes that bin/benchmark compiles.
cfinternal.loadJava();
javaaddpath(fullfile(pwd(), 'target', 'benchmark', 'classes'));
yes = true;
end
