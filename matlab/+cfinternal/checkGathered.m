function checkGathered(x, name)
%CHECKGATHERED Raise an error for an array that passes ISNUMERIC but lies where Java cannot read it.
if any(strcmp(class(x), {'gpuArray', 'distributed', 'codistributed'}))
  cfinternal.invalidInput('%s is a %s, but cfmatrix computes in the memory of this session. Apply gather to it.', ...
    name, class(x));
end
end
