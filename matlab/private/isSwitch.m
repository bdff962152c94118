function yes = isSwitch(x)
%ISSWITCH True for true, false, 1 or 0.
yes = (islogical(x) || isnumeric(x)) && (isequal(x, 0) || isequal(x, 1));
end
