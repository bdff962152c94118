function captured = capturedBy(fn)
%CAPTUREDBY The variables that a function handle holds, as a struct.
about = functions(fn);
captured = struct();
if isfield(about, 'workspace') && ~isempty(about.workspace)
  captured = about.workspace{1};
end
end
