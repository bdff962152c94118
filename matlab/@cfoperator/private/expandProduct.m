function product = expandProduct(product, depth)
%EXPANDPRODUCT Multiply out a result of LABELPRODUCT, so that equal terms cancel exactly.
%   Within sums, DEPTH terms of the Taylor series are first taken out of each exponential:
%   exp(A) = I + phi1(A)*A, and phi_k(A) = I/k! + phi_k+1(A)*A. So E - I becomes phi1(A)*A, which
%   does not cancel for a small A. The result is [] if it would have too many terms.
%
%   The work is done on words: a cell of structs with a scale and an array of NEWSYMBOL.
product = productOfWords(wordsOf(product, depth));
end

function words = wordsOf(product, depth)
stack = {};
for k = 1:numel(product.factors)
  next = wordsOfFactor(product.factors{k}, depth);
  if ~isempty(stack) && (isInverseOf(next, stack{end}) || isInverseOf(stack{end}, next))
    stack(end) = [];
  else
    stack{end + 1} = next; %#ok<AGROW>
  end
end
words = {newWord(product, [])};
for k = 1:numel(stack)
  words = multiplyWords(words, stack{k});
end
words = collectWords(words);
end

function yes = isInverseOf(inverse, terms)
% Multiplied out, a sum would no longer cancel with its inverse.
yes = iscell(inverse) && iscell(terms) && isscalar(inverse) && numel(terms) > 1;
if yes
  expected = invertWords(terms, 0);
  yes = isequal(rmfield(inverse{1}, 'symbols'), rmfield(expected{1}, 'symbols'));
end
end

function words = wordsOfFactor(factor, depth)
switch factor.kind
  case 'function'
    words = {newWord(1, symbolOfFunction(factor))};
  case 'matrix'
    words = {newWord(ratioOf(factor), newSymbol('power', factor, 1))};
  case 'solve'
    words = {scaleProduct(newWord(1, newSymbol('power', factor, -1)), ratioOf(factor), 'divide')};
  case 'outer'
    words = {newWord(1, newSymbol('other', factor, 'outer'))};
  case {'sum', 'real'}
    words = {};
    for k = 1:numel(factor.parts)
      words = joinWords(words, wordsOf(factor.parts{k}, depth));
    end
    words = collectWords(words);
    for step = 1:depth
      words = takeTaylorTerms(words, step);
    end
  case 'power'
    words = wordsOf(factor.parts{1}, depth);
    if factor.value == fix(factor.value)
      words = raiseWords(words, factor.value);
    else
      words = raiseSymbol(words, factor);
    end
  case 'inverse'
    words = invertWords(wordsOf(factor.parts{1}, depth), depth);
end
end

function scalar = ratioOf(factor)
% Only a power of two is sure to be exact.
scalar = newProduct(factor.ratio, {});
scalar.rounding = (abs(splitColumns(factor.ratio)) ~= 0.5) * eps / 2;
end

function symbol = symbolOfFunction(factor)
isInverse = any(strcmp(factor.turns, 'inverse'));
exponent = 1 - 2 * isInverse;
upright = factor;
if isInverse
  upright = turnFactor(factor, 'inverse');
end
roots = strcmp(factor.name, {'sqrt', 'invsqrt'});
if factor.projects
  symbol = newSymbol('other', factor, sprintf('%s(%.17g)^%d', factor.name, factor.pivot, exponent));
elseif strcmp(factor.name, 'exp')
  symbol = newSymbol('phi', upright, [0, exponent * factor.pivot, 0, 0]);
elseif strncmp(factor.name, 'phi', 3) && ~isInverse
  symbol = newSymbol('phi', factor, [str2double(factor.name(4:end)), factor.pivot, 0, 0]);
elseif any(roots) && factor.ratio == 1
  symbol = newSymbol('power', upright, exponent * roots * [0.5; -0.5]);
elseif isInverse
  symbol = symbolOfFunction(upright);
  symbol = newSymbol('other', factor, ['inv ' symbol.key]);
else
  symbol = newSymbol('other', factor, sprintf('%s(%.17g)', factor.name, factor.pivot));
end
end

function result = takeTaylorTerms(words, step)
result = words;
if ~iscell(words)
  return
end
result = {};
for k = 1:numel(words)
  expanded = {newWord(words{k}, [])};
  for j = 1:numel(words{k}.symbols)
    expanded = multiplyWords(expanded, withTaylorTerm(words{k}.symbols(j), step));
  end
  result = joinWords(result, expanded);
end
result = collectWords(result);
end

function words = withTaylorTerm(symbol, step)
highestPhi = 30;
factor = symbol.factor;
words = {newWord(1, symbol)};
if strcmp(symbol.kind, 'phi') && symbol.value(3) < step && symbol.value(1) < highestPhi
  rest = [newSymbol('phi', factor, symbol.value + [1 0 1 0]), newSymbol('power', factor, 1)];
  time = scaleProduct(newProduct(symbol.value(2), {}), newProduct(factor.pivot, {}), 'divide');
  time.rounding = time.rounding + abs(symbol.value(4) / symbol.value(2));
  constant = scaleProduct(newProduct(1, {}), newProduct(factorial(symbol.value(1)), {}), 'divide');
  words = {newWord(constant, []), newWord(scaleProduct(time, ratioOf(factor)), rest)};
elseif strcmp(factor.kind, 'function') && strcmp(symbol.kind, 'other') && ~factor.projects && ...
    any(strcmp(factor.name, {'cos', 'cosh'}))
  % cos(A) = I - 2 sin(A/2)^2, so inv(cos(A)) = I + 2 inv(cos(A)) sin(A/2)^2. For cosh, swap signs.
  name = strrep(factor.name, 'cos', 'sin');
  scale = 2 - 4 * strcmp(name, 'sin');
  rest = [];
  if any(strcmp(factor.turns, 'inverse'))
    factor = turnFactor(factor, 'inverse');
    scale = -scale;
    rest = symbol;
  end
  half = newSymbol('other', deriveFactor(factor, name, 0.5), ...
    sprintf('%s(%.17g)', name, factor.pivot / 2));
  words = {newWord(1, []), newWord(scale, [rest, half, half])};
end
end

function result = raiseWords(words, k)
% By squaring. What grows too long stays a power.
result = {newWord(1, [])};
square = words;
left = k;
while left > 0 && iscell(result)
  if mod(left, 2) == 1
    result = collectWords(multiplyWords(result, square));
  end
  left = floor(left / 2);
  if left > 0
    square = collectWords(multiplyWords(square, square));
  end
end
if iscell(words) && ~iscell(result)
  result = asOneSymbol(newFactor('power', {productOfWords(words)}, k), words, k);
end
end

function words = raiseSymbol(words, factor)
% The one symbol of a fractional power is an exponential or a root.
k = factor.value;
symbol = words{1}.symbols;
switch symbol.kind
  case 'phi'
    [time, rest] = twoProduct(symbol.value(2), k);
    rest(~isfinite(rest)) = 0;
    words = {newWord(1, newSymbol('phi', symbol.factor, [0, time, 0, rest]))};
  case 'power'
    words = {newWord(1, newSymbol('power', symbol.factor, k * symbol.value))};
  otherwise
    words = asOneSymbol(factor, words, k);
end
end

function words = invertWords(words, depth)
if ~iscell(words)
  return
elseif isempty(words)
  error('cfmatrix:domain', 'The sum of operators is zero, and has no inverse.');
elseif ~isscalar(words)
  inverse = asOneSymbol(newFactor('inverse', {productOfWords(words)}), words, -1);
  isIdentity = cellfun(@(word) isempty(word.symbols), words);
  if depth > 0 && any(isIdentity)
    % inv(c*I + D) = I/c - inv(c*I + D)*D/c.
    c = words{isIdentity};
    rest = multiplyWords({scaleProduct(newWord(-1, inverse{1}.symbols), c, 'divide')}, words(~isIdentity));
    inverse = joinWords({scaleProduct(newWord(1, []), c, 'divide')}, rest);
  end
  words = inverse;
  return
end
symbols = words{1}.symbols(end:-1:1);
for k = 1:numel(symbols)
  s = symbols(k);
  if strcmp(s.kind, 'power')
    symbols(k) = newSymbol('power', s.factor, -s.value);
  elseif strcmp(s.kind, 'phi') && s.value(1) == 0
    symbols(k) = newSymbol('phi', s.factor, s.value .* [1 -1 1 -1]);
  else
    alone = productOfWords({newWord(1, s)});
    inverse = turnFactor(alone.factors{1}, 'inverse');
    inverse.base = s.base;
    symbols(k) = newSymbol('other', inverse, ['inv ' s.key]);
  end
end
words = {scaleProduct(newWord(1, symbols), words{1}, 'divide')};
end

function words = asOneSymbol(factor, inner, exponent)
texts = cellfun(@(word) sprintf('%.17g %.17g %d %s;', real(word.scale), imag(word.scale), ...
  word.exponent, word.key), inner, 'UniformOutput', false);
factor.base = 0;
words = {newWord(1, newSymbol('other', factor, sprintf('(%s)^%.17g', [texts{:}], exponent)))};
end

function words = multiplyWords(left, right)
% Here and below, [] for a cell of words means that there were too many.
mostWords = 64;
longestWord = 16;
words = [];
if ~iscell(left) || ~iscell(right) || ...
    numel(left) * numel(right) > max([mostWords, numel(left), numel(right)])
  return
end
words = cell(1, numel(left) * numel(right));
for k = 1:numel(words)
  a = left{ceil(k / numel(right))};
  b = right{1 + mod(k - 1, numel(right))};
  words{k} = newWord(scaleProduct(a, b), [a.symbols, b.symbols]);
  if numel(words{k}.symbols) > longestWord
    words = [];
    return
  end
end
end

function words = joinWords(words, more)
if iscell(words) && iscell(more)
  words = [words, more];
else
  words = [];
end
end

function words = collectWords(words)
if ~iscell(words) || isempty(words)
  return
end
keys = cellfun(@(word) word.key, words, 'UniformOutput', false);
isKept = false(size(words));
for k = 1:numel(words)
  alike = find(strcmp(keys, keys{k}));
  if alike(1) == k
    words{k} = addScalars([words{alike}]);
    isKept(k) = words{k}.scale ~= 0;
  end
end
words = words(isKept);
end

function word = addScalars(words)
word = words(1);
if isscalar(words)
  return
end
[scales, exponents] = splitColumns([words.scale]);
exponents = exponents + [words.exponent];
% The largest scales are added first, so that small ones survive where those cancel.
[~, order] = sort(exponents, 'descend');
total = 0;
for k = order
  if total == 0
    % Scalars that agree in every bit are taken to be equal, however they were rounded.
    exponent = exponents(k);
    miss = 0;
  end
  term = timesPowerOfTwo(scales(k), exponents(k) - exponent);
  next = total + term;
  miss = miss + words(k).rounding * abs(term) + abs((next - total) - term);
  total = next;
end
scalar = newProduct(total, {});
scalar.exponent = exponent;
scalar.rounding = miss / max(abs(total), realmin);
word = scaleProduct(newWord(1, word.symbols), scalar);
end
