function draw_guide()
%DRAW_GUIDE Draw the pictures of the guide, each by the first block of code on its page.
%   In a built checkout, run: octave-cli --path bin --eval draw_guide

root = fileparts(fileparts(mfilename('fullpath')));
addpath(fullfile(root, 'matlab'));
pages = dir(fullfile(root, 'docs', 'guide', '*.md'));
for k = 1:numel(pages)
  page = fileread(fullfile(root, 'docs', 'guide', pages(k).name));
  block = regexp(page, '```matlab\n(.*?)```', 'tokens', 'once');
  canvas = figure('Visible', 'off', 'PaperUnits', 'inches', 'PaperPosition', [0 0 6.4 3.6]);
  runAlone(block{1});
  file = fullfile(root, 'docs', 'images', strrep(pages(k).name, '.md', '.png'));
  print(canvas, file, '-dpng', '-r100');
  close(canvas);
end
end

function runAlone(code__)
% The block gets a workspace of its own.
eval(code__);
end
