classdef cffraction
  %CFFRACTION A continued fraction of your own, for use wherever a function FN is asked for.
  %
  %                          c1(z)
  %      g(z) = b0(z) + ----------------
  %                              c2(z)
  %                     b1(z) + --------
  %                             b2(z) + ...
  %
  %   G = CFFRACTION(B, C) has the polynomials B = {b0, ..., bn} and C = {c1, ..., cn},
  %   each a vector in descending powers as for POLYVAL. A matrix with one polynomial in
  %   each row will do for either. CFFUNMV(A, V, G) is then g(A)*V, not its inverse.
  %
  %   G = CFFRACTION('taylor', T, K, L) is the Pade approximant with numerator degree K and
  %   denominator degree L of the series T(1) + T(2)*z + T(3)*z^2 + ... Without K and L it
  %   uses all of T, with K = L or K = L + 1.
  %
  %   G = CFFRACTION('ratio', P, Q) is POLYVAL(P, z)./POLYVAL(Q, z), by the Euclidean
  %   algorithm. Both forms work with 160 digits. If no Pade approximant of the type exists,
  %   or double precision cannot hold its fraction, the error says so.
  %
  %   G = CFFRACTION(B, ALPHA, GAMMA) has the numerators -ALPHA{i}*GAMMA{i}, and so says
  %   what stands below and above the diagonal in CFMATRIX(A, INV(G)).
  %
  %   G = CFFRACTION(S) restores a fraction from the struct S that SAVEOBJ(G) returns.
  %
  %      G(Z)                  values at the elements of Z; Inf at a pole
  %      levels(G)             the number n
  %      [B, C] = terms(G)     the polynomials, one in each row
  %      approximant(G, K)     G cut off after level K
  %      lengthen(G, B, C)     G with the further levels C{i}/B{i}
  %      equivalent(G, D)      the same function, with level i expanded by D(i)
  %      contract(G)           the same function with half as many levels
  %      inv(G)                1/g
  %
  %   Tolerance refers to g(A)*V, not to whatever g approximates. Series and ratios may have a degree
  %   of up to 200. A remainder that is only the rounding of the data counts as zero, so common factors
  %   drop out. Levels that would cancel to fewer than 11 digits are an error for a series; a ratio is
  %   then divided from its lowest powers, or stays the one level P/Q. Beyond about type (13, 13), the
  %   rounded series of exp has other levels than exp itself, though the values near 0 agree.
  %
  %   CONTRACT multiplies through by b2, b4, ... Their roots must not be eigenvalues of A, or the error
  %   is cfmatrix:domain. Octave cannot save objects, so there save the struct SAVEOBJ(G).
  %
  %   Example:
  %      g = cffraction('taylor', 1 ./ factorial(0:16))    % exp, type (8, 8)
  %      g(1) - exp(1)
  %      A = -gallery('poisson', 30);
  %      y = cffunmv(A, ones(900, 1), g);
  %
  %   See also CFFUNMV, CFMATRIX, CFPENCIL, CFRESIDUE.

  % Plain numbers, one polynomial in each row, so that a fraction can be saved and sent to workers.
  properties (Access = private)
    Denominators = 0
    Lower = zeros(0, 1)
    Upper = zeros(0, 1)
  end

  methods
    function g = cffraction(varargin)
      if nargin > 0
        g = adopt(g, buildFraction(varargin{:}));
      end
    end

    function n = levels(g)
      %LEVELS The number of levels below b0.
      n = size(g.Lower, 1);
    end

    function [b, c] = terms(g)
      %TERMS The denominators b0 to bn and the numerators c1 to cn, as rows for POLYVAL.
      b = g.Denominators;
      c = fetchPolynomials('numerators', toJava(g));
    end

    function varargout = feval(g, varargin)
      %FEVAL The values at the elements of Z, as G(Z).
      if ~isa(g, 'cffraction')
        % The host comes here for a fraction in any place, as in feval(@cffunmv, A, v, g).
        [varargout{1:nargout}] = builtin('feval', g, varargin{:});
        return
      elseif nargin ~= 2 || ~(isnumeric(varargin{1}) || islogical(varargin{1}))
        cfinternal.invalidInput('A fraction is evaluated at the elements of one numeric array: g(z).');
      end
      z = cfinternal.numbersOf(varargin{1});
      y = zeros(size(z));
      if ~isempty(z)
        y(:) = fetchTable('values', toJava(g), cfinternal.sendColumns(z(:), 'z'));
      end
      varargout = {y};
    end

    function varargout = subsref(g, index)
      if strcmp(index(1).type, '()') && isscalar(index)
        varargout = {feval(g, index.subs{:})};
      else
        cfinternal.invalidInput('Write g(z) for values, and call methods as functions: inv(g), terms(g).');
      end
    end

    function g = approximant(g, k)
      %APPROXIMANT The fraction cut off after level K.
      if nargin < 2 || ~(isnumeric(k) && isscalar(k) && any(k == 0:levels(g)))
        cfinternal.invalidInput('The level of an approximant must be an integer from 0 to %d.', levels(g));
      end
      g = adopt(g, cfinternal.callJava('approximant', toJava(g), int32(full(k))));
    end

    function g = lengthen(g, b, c)
      %LENGTHEN The fraction with the further levels C{i}/B{i} below its last one.
      if nargin < 3
        cfinternal.invalidInput('lengthen needs the new denominators and numerators: lengthen(g, b, c).');
      end
      g = adopt(g, callFraction('lengthened', toJava(g), sendPolynomials(b, 'b'), ...
        sendPolynomials(c, 'c')));
    end

    function g = equivalent(g, d)
      %EQUIVALENT The fraction with the terms d(i-1)*d(i)*ci and d(i)*bi, where d(0) is 1.
      if nargin < 2 || ~(isnumeric(d) && numel(d) == levels(g))
        cfinternal.invalidInput('d must be a vector with one factor for each of the %d levels.', levels(g));
      end
      if ~(isempty(d) && levels(g) == 0)
        g = adopt(g, callFraction('equivalent', toJava(g), cfinternal.sendColumns(d(:), 'd')));
      end
    end

    function g = contract(g)
      %CONTRACT The same function, with level k standing for the levels 2k-1 and 2k.
      g = adopt(g, cfinternal.callJava('contracted', toJava(g)));
    end

    function g = inv(g)
      %INV The fraction for 1/g.
      g = adopt(g, cfinternal.callJava('inverse', toJava(g)));
    end

    function text = char(g)
      %CHAR A table of the terms.
      text = char(cfinternal.callJava('toString', toJava(g)));
    end

    function disp(g)
      fprintf('  cffraction %s\n', strrep(char(g), sprintf('\n'), sprintf('\n  ')));
    end

    function s = saveobj(g)
      %SAVEOBJ A struct of plain numbers. Octave saves no objects: save this instead.
      s = struct('b', g.Denominators, 'alpha', g.Lower, 'gamma', g.Upper);
    end
  end

  methods (Static, Hidden)
    function g = loadobj(s)
      g = cffraction(s);
    end
  end

  methods (Hidden)
    function fraction = toJava(g)
      fraction = buildFraction(g.Denominators, g.Lower, g.Upper);
    end
  end

  methods (Access = private)
    function g = adopt(g, fraction)
      g.Denominators = fetchPolynomials('denominators', fraction);
      g.Lower = fetchPolynomials('lowerFactors', fraction);
      g.Upper = fetchPolynomials('upperFactors', fraction);
    end
  end
end
