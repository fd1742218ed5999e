import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { expect, test } from 'vitest';
import { App } from '#viewer/components/app.js';
import { ProgressBar } from '#viewer/components/progress-bar.js';
import { view } from '../../support/viewer.js';

function frameOf(element) {
  const { lastFrame, unmount } = render(element);
  const frame = lastFrame();
  unmount();
  return frame;
}

const linesOf = (screen) => stripVTControlCharacters(frameOf(<App screen={screen} />)).split('\n');

test('the screen has a header, a tab bar, two panes, a status line and hints', () => {
  const { screen } = view({ name: '日本', n: 1 }, { columns: 44, rows: 8, title: 'demo' }).press(
    't\\j-3',
  );
  expect(linesOf(screen)).toEqual([
    ' scry $                       1 selected  3',
    ' 1 demo  2 $ ',
    ' ▾ Object(2)          │  Pretty  Inspect  J…',
    '●    name: "日本"     │ "日本"',
    '     n: 1             │',
    '                      │',
    ' $.name                        string · 1/2 ',
    ' ? help  > next lens  s scroll  q quit ',
  ]);
});

test('a long message wraps, and takes its lines from the body', () => {
  const driver = view({ a: 1, run() {}, stop() {} }, { columns: 36, rows: 7 }).press('yy');
  expect(
    linesOf(driver.screen)
      .slice(3)
      .map((line) => line.trim().replace(/  +/, ' ')),
  ).toEqual([
    'run: ƒ run()',
    '$ Object',
    'Copied 12 characters to the',
    'clipboard; left out run, stop',
  ]);
  expect(driver.press('j').screen.bodyHeight).toBe(4);
});

test('values are coloured by type, with the terminal’s 16 colours only', () => {
  const frame = frameOf(<App screen={view({ a: 'text', b: 1 }).screen} />);
  expect(frame).toMatch(/\x1b\[32m"text"[^]*\x1b\[35m1/);
  expect(frame).not.toMatch(/\[[34]8;/);
});

test('a progress bar shows a fraction, or a count where there is no end', () => {
  const bar = (progress) =>
    stripVTControlCharacters(frameOf(<ProgressBar progress={progress} width={40} />));
  expect(bar({ label: 'Indexing', done: 1, total: 2 })).toMatch(/^ Indexing +━{5}─{5} 50%$/);
  expect(bar({ label: 'Lines', done: 1200 })).toMatch(/^ Lines +1,200 …$/);
});

test('in a very narrow window, a panned row keeps its line and fits in it', () => {
  const { screen } = view({ a: 1, 界界界界界界: 2 }, { columns: 1, rows: 4 }).press('dd');
  expect(linesOf(screen).map((line) => line.trim())).toEqual([')', '', '…', '…']);
});
