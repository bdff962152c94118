function [status, output] = inNewOctave(code, prefix, toolbox)
%INNEWOCTAVE Run CODE in a fresh session, and return all that it prints.
%   PREFIX stands before the shell command. TOOLBOX replaces the checkout's folder matlab.
if nargin < 2
  prefix = '';
end
if nargin < 3
  toolbox = fullfile(checkoutFolder(), 'matlab');
end
[status, output] = system(sprintf( ...
  '%s octave-cli --norc --no-history --quiet --path "%s" --eval "%s" 2>&1', prefix, toolbox, code));
end
