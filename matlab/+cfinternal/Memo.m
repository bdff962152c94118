classdef Memo < handle
%MEMO What a factor of a CFOPERATOR has worked out. All copies of the factor share one.

  properties
    Value = []
    % How large it is: for BOUNDONGAIN if it is a function, for SOLVEOPERATOR if an inverse.
    Range = []
  end

  properties (Access = private)
    Mark = false
  end

  methods
    function same = isSameMemo(a, b)
      % Octave 7 has no == for handles.
      b.Mark = false;
      a.Mark = true;
      same = b.Mark;
    end
  end
end
