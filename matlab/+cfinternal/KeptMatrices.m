classdef KeptMatrices < handle
%KEPTMATRICES The matrices that a small factor of a CFOPERATOR keeps after many products.
%   All copies of the factor share one. It has a slot for each set of turns, since a loop may
%   write E' * v or E \ v, which makes a new operator in each step.

  properties (SetAccess = private)
    Products = zeros(1, 8)
    % Structs. An order of NaN, which matches no vector, marks a slot without a matrix.
    Slots = repmat({struct('order', NaN)}, 1, 8)
  end

  methods
    function due = countProduct(kept, slot, n)
      % True once, when the products have cost about as much as forming the matrix will.
      kept.Products(slot) = kept.Products(slot) + 1;
      due = kept.Products(slot) == 3 + floor(n / 8);
    end

    function keep(kept, slot, F, errorEstimate, tolerance)
      % The weights bound each column's error, rounding and underflow, in units of the tolerance.
      n = size(F, 1);
      norms = arrayfun(@(j) norm(F(:, j)), 1:n);
      weights = ((errorEstimate + (2 + sqrt(n)) * eps) * norms + realmin) / tolerance;
      kept.Slots{slot} = struct('order', n, 'matrix', F, 'weights', weights);
    end

    function y = multiply(kept, slot, v)
      % For any double V. Y is [] unless V is a column whose product is sure to meet the tolerance.
      own = kept.Slots{slot};
      if numel(v) == own.order && iscolumn(v)
        y = own.matrix * v;
        magnitude = norm(y);
        if own.weights * abs(v) + 1e-280 < magnitude && magnitude < 1e280
          return
        end
      end
      y = [];
    end
  end
end
