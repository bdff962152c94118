function target = sendOptions(options, n)
%SENDOPTIONS Hand the struct of READOPTIONS to Java, as an org.cfmatrix.bridge.HostOptions.
target = javaObject('org.cfmatrix.bridge.HostOptions');
if isempty(options)
  return
end
names = fieldnames(options);
for k = 1:numel(names)
  value = options.(names{k});
  switch names{k}
    case {'Display', 'Size', 'Function', 'Jumps', 'Resolution'}
      continue
    case 'Spectrum'
      value = cfinternal.sendColumns(value(:), 'Spectrum');
    case 'Mass'
      if size(value, 1) ~= n
        cfinternal.invalidInput('Mass must be %d-by-%d, as A is, but it is %s.', n, n, ...
          cfinternal.describe(value));
      end
      value = cfinternal.sendMatrix(cfinternal.numbersOf(value), 0);
  end
  javaMethod(['set' names{k}], target, value);
end
end
