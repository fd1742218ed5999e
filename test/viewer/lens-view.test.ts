import { expect, test } from 'vitest';
import { ESC, view } from '../support/viewer.js';

const withLens = (value, render, options) =>
  view(value, { lenses: [{ name: 'Mine', render, ...options }] }).press(' ');

test('a lens gets the value and its place, and follows the cursor', () => {
  const driver = withLens(
    { a: 1, b: 2 },
    (value, { key, path, width }) => `${value} ${key} ${path} ${width}`,
  );
  expect(driver.press('j').text).toContain('1 a $.a 80');
  expect(driver.press('j\\').text).toMatch(/a: 1[^]*2 b \$\.b 38/);
  expect(driver.press('<').text).toContain('b b $.b');
});

test('a lens that does not apply is skipped, and comes back where it does', () => {
  const driver = withLens([1, 'text'], (value) => `mine: ${value}`, {
    when: (value) => typeof value === 'string',
  });
  expect(driver.text).not.toContain('Mine');
  expect(driver.press('G').text).toContain('mine: text');
  expect(driver.press('>').text).not.toContain('mine: text');
});

test('lines are produced only as they are scrolled to, and each view keeps its pan', () => {
  let made = 0;
  const driver = withLens({}, function* () {
    for (;;) yield `line ${made++}`;
  });
  expect(made).toBeLessThan(40);
  expect(driver.press('100s').text).toContain('line 500\n');
  expect(driver.press('d ').rows[0]).toBe('  {}');
  expect(driver.press(' ').text).toContain('\n500\n');
});

test('an error shows in the pane, after the lines that came before it', () => {
  const driver = withLens({}, function* () {
    yield 'so far';
    throw new RangeError('no more');
  });
  expect(driver.text).toContain('so far\nThe Mine lens failed: RangeError: no more');
  expect(withLens({}, () => 5).text).toContain('render must return a string');
});

test('a slow lens can be cancelled, and its signal says so', () => {
  let signal;
  const driver = withLens({}, (_, context) => new Promise(() => (signal = context.signal)));
  expect(driver.press(ESC).text).toContain('Cancelled');
  expect(signal.aborted).toBe(true);
});

test('colours pass through, across lines too, and no other sequence does', async () => {
  const driver = await withLens(
    {},
    async () => '\x1b[31;5;8mred\nstill\x1b[39m\x1b[2J\x1b]0;title\x07',
  ).idle();
  expect(driver.lines.slice(1)).toEqual([
    [{ text: 'red', sgr: '31' }],
    [
      { text: 'still', sgr: '31' },
      { text: String.raw`\u001b[2J\u001b]0;title\u0007`, sgr: '' },
    ],
  ]);
});

test("a table's header stays while its rows scroll", () => {
  const records = Array.from({ length: 1000 }, (_, id) => ({ id, name: `n${id}` }));
  const driver = view(records, {
    lenses: (all) => all.filter(({ name }) => name === 'Table'),
  }).press(' 100s');
  expect(driver.text).toMatch(/id +name\n.*\n *500 +500 +n500/);
});

test('a when that throws is reported once, and counts as false', () => {
  const driver = withLens([1, 2], () => 'mine', { when: (value) => value.no.such });
  expect(driver.message).toMatch(/when of the Mine lens threw TypeError/);
  expect(driver.press('j').text).not.toContain('Mine');
});
