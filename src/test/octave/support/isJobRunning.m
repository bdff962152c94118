function [running, waitsForHost] = isJobRunning()
%ISJOBRUNNING Whether a Java thread is inside a job, and whether one waits there for a product.
threads = javaMethod('getAllStackTraces', 'java.lang.Thread').values().toArray();
stacks = javaMethod('deepToString', 'java.util.Arrays', threads);
running = any(strfind(stacks, 'Job.run'));
waitsForHost = any(strfind(stacks, 'askHost'));
end
