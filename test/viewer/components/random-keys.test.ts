import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demoValue } from '#entry/cli/demo.js';
import { parseText } from '#sources/files/index.js';
import { Painter } from '#terminal/painter.js';
import { textWidth } from '#core/text/width.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { firstFrame } from '#viewer/components/first-frame.js';
import { cellsOf, loadRenderer, write } from '../../support/frames.js';
import { LONG_TEST_MS, slowRuns } from '../../support/seed.js';
import { createEmulator } from '../../support/terminal.js';
import { Driver } from '../../support/viewer.js';

// All but the keys that run a typed command, write a file or define a global.
const KEYS = [
  ..."jjjkkJKlllhhLHeEgG[]wasd0z@(.o -|*\\><nNtTQDrF?m'\t123##^%xuR",
  ...['ys', 'yc', '&\r', '^a\r', '%a\r', 'I', '+\r', '+a:p95\r', '~\r', '~size\r'],
  ...[
    ...';iOb',
    '\x10',
    '\x10\x1b[B\x1b[B',
    '\x10wrap\r',
    '\x10stats\r',
    '\x10table\r',
    '\x10zzz\r',
  ],
  ...['\x1b', '\x1b[5~', '\x1b[6~', '\x04', '\x1bs', '\x1bd', '\x1b[Z', 'yy', 'yp'],
  ...['/a\r', '/.\r', '/(', '&1\r', '&$.a\r', ':[0]\r', 'c$\r', 'c.a\t\t', 'c[$,$]\r', 'f1\r'],
];

const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'a1 界🔮\x1b\n\u0301'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});
const options = {
  key: text,
  values: [text, fc.double(), fc.constant(null)],
  maxDepth: 4,
  maxKeys: 12,
};
const richer = {
  withMap: true,
  withSet: true,
  withDate: true,
  withBigInt: true,
  withSparseArray: true,
  withTypedArray: true,
  withBoxedValues: true,
  withNullPrototype: true,
};
const source = fc.oneof(
  fc.anything({ ...options, ...richer }).map((value) => (reader) => reader.node(value, ROOT_KEY)),
  fc.anything(options).map((value) => () => parseText(JSON.stringify([value]), ROOT_KEY)),
  fc
    .array(fc.record({ a: fc.anything(options), 界: text, n: fc.double() }, { requiredKeys: [] }))
    .map((list) => (reader) => reader.node(list, ROOT_KEY)),
  fc.constant((reader) => reader.node(demoValue(), ROOT_KEY)),
);

const size = fc.record({
  columns: fc.integer({ min: 1, max: 100 }),
  rows: fc.integer({ min: 1, max: 30 }),
});
const mouse = fc
  .tuple(fc.constantFrom(0, 0, 64, 65), fc.nat(30), fc.nat(20))
  .map(([button, x, y]) => `\x1b[<${button};${x + 1};${y + 1}M`);
const action = fc.oneof(
  { arbitrary: fc.constantFrom(...KEYS), weight: 12 },
  { arbitrary: mouse, weight: 2 },
  { arbitrary: size, weight: 1 },
);

function checkFrame({ viewer, message }, lines) {
  const { tab, size, helpPage } = viewer;
  const { treeWidth, bodyHeight } = viewer.layout();
  // A fault inside a command would show as a message.
  expect(message ?? '').not.toMatch(/^(Type|Range|Reference)Error/);
  if (treeWidth > 0 && bodyHeight > 0 && helpPage === undefined) {
    expect(tab.shownRows.includes(tab.cursor)).toBe(true);
  }
  for (const line of lines) {
    expect(line.replace(/\x1b\[[\d;]*m/g, '')).not.toMatch(/[\x00-\x1f\x7f-\x9f\u202a-\u202e]/);
    expect(textWidth(stripVTControlCharacters(line))).toBeLessThanOrEqual(size.columns);
  }
}

test(
  'random keys, clicks and resizes keep the screen sound',
  async () => {
    const render = await loadRenderer({ tuned: true });
    const tracking = fc.constantFrom('flexible', 'center');
    await fc.assert(
      fc.asyncProperty(
        source,
        tracking,
        fc.array(action, { maxLength: 60, size: 'max' }),
        async (toNode, cursorTracking, actions) => {
          const driver = new Driver().addTab((reader) => ({ root: toNode(reader) }), {
            cursorTracking,
          });
          const { viewer } = driver;
          const painter = new Painter();
          let lines = render(driver.screen);
          let output = painter.paint(lines);
          for (const each of actions) {
            if (typeof each === 'string') viewer.receive(driver.send(each));
            else viewer.resize(each);
            driver.run(typeof each === 'string' ? 3 : 1);
            if (viewer.outcome) return;
            if (typeof each !== 'string') painter.invalidate();
            lines = render(driver.screen);
            checkFrame(driver, lines);
            expect(firstFrame(driver.screen) ?? lines).toEqual(lines);
            output = (typeof each === 'string' ? output : '') + painter.paint(lines);
          }
          const screens = [output, new Painter().paint(lines)].map(async (bytes) => {
            const emulator = createEmulator(Math.max(2, viewer.size.columns), viewer.size.rows);
            await write(emulator, `\x1b[?7l${bytes}`);
            return cellsOf(emulator);
          });
          expect(await screens[0]).toEqual(await screens[1]);
          viewer.leave({ kind: 'quit' });
        },
      ),
      { numRuns: slowRuns(100) },
    );
  },
  LONG_TEST_MS,
);
