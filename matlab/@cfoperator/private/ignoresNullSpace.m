function yes = ignoresNullSpace(options)
%IGNORESNULLSPACE Whether a result of READOPTIONS takes f for 0 on the null space.
yes = isfield(options, 'NullSpace') && strcmpi(options.NullSpace, 'ignore');
end
