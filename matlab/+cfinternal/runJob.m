function [value, storage] = runJob(job, operator, options, shape)
%RUNJOB Wait for an org.cfmatrix.bridge.Job, and return its value.
%   Meanwhile serve the products of OPERATOR, if A is a function handle, and the values of
%   OPTIONS.Function, if f is one, or of OPTIONS.Drive at a column of times, and show progress.
%   Waiting in short calls lets Ctrl-C through; it, like any error, cancels the job.
%   STORAGE is ZEROS(SHAPE). For a large result that takes long, so it is made while Java works.
needsProduct = 1;
needsValues = 2;
done = 3;
pollMilliseconds = 100;
piece = cfinternal.pieceLength();
cancelOnExit = onCleanup(@() job.cancel());
storage = [];
if ~isempty(shape)
  job.poll(0);
  storage = zeros(shape);
end
showsProgress = isfield(options, 'Display') && strcmp(options.Display, 'iter');
lastShown = [];
sampler = [];
state = 0;
while state ~= done
  try
    state = job.poll(pollMilliseconds);
  catch failure
    % Where the handle f raises an error Java sees NaN, and fails if that is on the spectrum.
    if ~isempty(sampler) && ~isempty(sampler.failure) && ...
        ~isempty(strfind(failure.message, '[cfmatrix:domain]'))
      rethrow(sampler.failure);
    end
    rethrow(failure);
  end
  if state == needsProduct
    serve(job, operator, piece, pollMilliseconds * ~showsProgress);
  elseif state == needsValues && isfield(options, 'Drive')
    request = job.product();
    values = options.Drive(request.realPart());
    request.add(real(values), imag(values));
  elseif state == needsValues
    if isempty(sampler)
      sampler = cfinternal.newSampler(options.Function);
    end
    sampler = serveValues(job.product(), sampler);
  end
  if showsProgress && (state == done || isempty(lastShown) || toc(lastShown) > 0.25)
    line = char(job.progress());
    if ~isempty(line)
      fprintf('%s\n', line);
      lastShown = tic();
    end
  end
end
value = job.value();
end

function sampler = serveValues(request, sampler)
z = request.realPart();
imaginary = request.imaginaryPart();
if ~isempty(imaginary)
  z = complex(z, imaginary);
end
[values, sampler] = cfinternal.sampleFunction(sampler, z(:));
if isreal(values)
  request.add(values, []);
else
  request.add(real(values), imag(values));
end
end

function serve(job, operator, piece, milliseconds)
% Goes on while the next product is of the same kind, and comes within the time.
product = job.product();
if iscell(operator)
  % A derivative has two: A and D.
  operator = operator{1 + product.isOfDirection()};
end
adjoint = operator.takesFlag && product.isAdjoint();
x = product.realPart();
n = numel(x);
while ~isempty(x)
  if ~operator.isReal
    x = complex(x, job.imaginaryPart());
  end
  y = double(cfinternal.applyHandle(operator, x, adjoint));
  for first = 1:piece:n
    part = y;
    if n > piece
      part = y(first:min(first + piece - 1, n));
    end
    wait = milliseconds * (first + piece > n);
    if operator.isReal
      x = job.exchange(part, [], wait);
    else
      x = job.exchange(real(part), imag(part), wait);
    end
  end
end
end
