function F = onPattern(S, entries)
%ONPATTERN The sparse matrix that has the ENTRIES where S is true, column after column.
[i, j] = find(S);
F = sparse(i, j, double(entries), size(S, 1), size(S, 2));
end
