classdef OperatorCache < handle
%OPERATORCACHE What a CFOPERATOR has worked out. All copies of the operator share one.

  properties
    % The result of FULL.
    Full = []
    % The two matrices of MEASUREOPERANDS, and what REDUCEFUNCTION has found the operator to be.
    Measured = {}
    Form = {}
    % A struct for KEPTPRODUCT. An order of NaN matches no vector.
    Kept = struct('order', NaN)
    % The products that APPLYCOMPOUND has taken so far, and the result of PLANFORMS for it.
    Products = 0
    Plan = []
    % The inverse, the adjoint and the transpose, since a loop may write E' * v in each step.
    Turned = struct()
  end
end
