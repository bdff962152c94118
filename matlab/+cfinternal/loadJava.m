function loadJava()
%LOADJAVA Make the classes of cfmatrix.jar available, or raise cfmatrix:noJava.
persistent loaded
if ~isempty(loaded)
  return
end
if exist('OCTAVE_VERSION', 'builtin') && isunix()
  cfinternal.startOctaveJava();
end
if ~usejava('jvm')
  error('cfmatrix:noJava', '%s', ['cfmatrix needs Java 8 or later, and this session has none. ' ...
    'From R2026b, MATLAB comes without Java: install the add-on "MATLAB Support for OpenJDK" ' ...
    'and restart. In R2017b, the oldest release that cfmatrix can work in, and in later ones, ' ...
    'start without -nojvm, use process workers rather than thread workers, and select a Java ' ...
    'with jenv if none is included. In Octave, install a Java runtime and set the environment ' ...
    'variable JAVA_HOME to its folder.']);
end
if ~isempty(loadFailure())
  jar = findJar();
  try
    cfinternal.addJar(jar);
    failure = loadFailure();
  catch thrown
    failure = thrown;
  end
  if ~isempty(failure)
    error('cfmatrix:noJava', 'Cannot load %s: %s\n%s', jar, strtrim(failure.message), remedy(jar));
  end
end
loaded = true;
end

function name = probeClass()
name = 'org.cfmatrix.bridge.HostOptions';
end

function failure = loadFailure()
failure = [];
try
  javaObject(probeClass());
catch thrown
  failure = thrown;
end
end

function text = remedy(jar)
% A host may say no more than that the class is missing, so Java is asked directly for the reason.
try
  archive = javaObject('java.util.zip.ZipFile', jar);
  archive.close();
  file = javaObject('java.io.File', jar);
  urls = javaArray('java.net.URL', 1);
  urls(1) = javaMethod('toURL', javaMethod('toURI', file));
  loader = javaObject('java.net.URLClassLoader', urls);
  closeLoader = onCleanup(@() loader.close());
  loader.loadClass(probeClass());
  text = ['The jar is sound, but this session has not taken it up. MATLAB does not while Java objects ' ...
    'are alive: clear the variables that hold them, run "clear java", and call again. Or add the ' ...
    'jar''s path to javaclasspath.txt in prefdir, and restart.'];
catch cause
  text = sprintf(['%s\nThis session has %s. cfmatrix needs Java 8 or later, which MATLAB has from ' ...
    'R2017b. If you have that, build or install cfmatrix again.'], ...
    strtrim(regexprep(cause.message, '\s*\n\s+at .*', '')), version('-java'));
end
end

function jar = findJar()
toolbox = fileparts(fileparts(mfilename('fullpath')));
installed = fullfile(toolbox, 'cfmatrix.jar');
built = fullfile(fileparts(toolbox), 'target', 'cfmatrix.jar');
if exist(installed, 'file')
  jar = installed;
elseif exist(built, 'file')
  jar = built;
else
  error('cfmatrix:noJava', ['Found neither %s nor %s. In a checkout, build the jar with ' ...
    '''mvn package''; otherwise install cfmatrix again.'], installed, built);
end
end
