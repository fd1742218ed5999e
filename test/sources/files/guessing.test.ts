import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { effort } from '../../support/seed.js';
import { childrenOf, firstLine, opened, pipe, read, shown, until } from './support.js';

const outcome = (reading) =>
  reading.then(
    ({ fault }) => fault,
    ({ message }) => message,
  );

test.each([
  'Starting up, please wait\nListening, at last\n',
  'web-1  | Listening\ndb-1   | ready\n',
  'info: fixed #12 today\nwarn: disk full\n',
  'first();\nsecond();\n',
  '\tone\n\ttwo\n',
  'Monthly report\nname,city\nAnn,Oslo\n',
  '{curly} words\n',
  '[![npm](https://example.com/a.svg)](https://example.com)\n',
  'at=a,b now\nat=c,d later\n',
  '[ OK ]\n',
  '[12:00:01]\nup\n',
  '// only a remark\n',
  '42 // the answer\n',
  "'tis the season\n",
  '<bob> hi\n',
  '{\n',
])('%j is lines, and the notice names the flag', async (text) => {
  for (const interpretsLines of [false, true]) {
    const { root, assumptions } = await read('a', text, { interpretsLines });
    expect(root.value()).toEqual(text.split('\n').slice(0, -1));
    expect(assumptions).toEqual([expect.stringContaining('--format')]);
  }
});

test.each([
  ['id,name\n1,Ann\n', [{ id: '1', name: 'Ann' }]],
  ['"id","name"\n"1","Ann"\n', [{ id: '1', name: 'Ann' }]],
  ['first name, age\nAnn Lee, 30\n', [{ 'first name': 'Ann Lee', age: '30' }]],
  ['a\tb\nx y\t"z\n', [{ a: 'x y', b: '"z' }]],
  ['{\n "a": 1\n}\nrestarted\n{\n "a": 2\n}\n', [{ a: 1 }, 'restarted', { a: 2 }]],
  ['{\n "a": 1\n}\n[INFO] done\n', [{ a: 1 }, '[INFO] done']],
])('%j is recognised', async (text, expected) => {
  expect((await read('a', text)).root.value()).toEqual(expected);
});

test('text after JSON is kept however far down it is, unless the file is named as JSON', async () => {
  const text = `${JSON.stringify({ a: 'x'.repeat(2e6) }, null, 1)}\ndone\n`;
  const source = await read('a', text);
  expect([source.root.value()[1], source.fault, source.completeness]).toEqual([
    'done',
    undefined,
    'complete',
  ]);
  expect((await read('a.json', text)).fault).toMatch(/found 'done'/);
});

test.each(['{"a":1 "b":2}', '[1,2', '{\n"a":1\n}\n}', '{\n"a":1\n}\n{\n"a":', '{"a": oops'])(
  'damaged JSON stays damage: %j',
  async (text) => {
    expect(await outcome(read('a', text))).toMatch(/ at line \d, column \d+ \(--format text/);
  },
);

test('an unused anchor ends the guess of YAML only where nothing is nested', async () => {
  expect((await read('a', 'a: &x 1\nb:\n  c: 2\n')).root.value()).toEqual({ a: 1, b: { c: 2 } });
  expect((await read('a', 'a: &x 1\nb: 2\n')).root.value()).toEqual(['a: &x 1', 'b: 2']);
});

test('every word of the input is in the tree, whatever is guessed', async () => {
  const words = (text) => text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const textOf = (node) =>
    [node.key.name, node.type, node.text(), ...childrenOf(node).map(textOf)].join(' ');
  const shapes = [
    'W',
    'W W, W W',
    'W,W',
    'W, W, W',
    'W;W',
    'W\tW',
    'W | W',
    'W,"W',
    'W,,',
    'W: W',
    'W: W #N W',
    'W: N',
    'info: W',
    '  W: W',
    'W:',
    '- W',
    '  at W',
    'W: &W W',
    'W: 00N',
    'W = N',
    'W = "W"',
    'W = N #N',
    'KEY=W',
    'KEY=W #N',
    'W=W W=W',
    '[W]',
    '[W] W',
    '{W}',
    '{ W: N }',
    '{"W":N}',
    'W {"W":N} W',
    '<W> W',
    '"W" W',
    'N',
    '',
  ];
  const keepsAll = async (some, picks, interpretsLines) => {
    let serial = 100;
    const lines = picks.map((pick) => some[pick % some.length]);
    const fill = (mark) => (mark === 'W' ? `w${serial++}` : serial++);
    const text = `${lines.join('\n').replace(/[WN]/g, fill)}\n`;
    fc.pre(text.trim() !== '');
    const source = await read('a', text, { interpretsLines });
    const skipsTitle = source.assumptions.some((notice) =>
      /^skipped (?:the title|\d+ rows)/.test(notice),
    );
    fc.pre(!skipsTitle);
    const tree = textOf(source.root).toLowerCase();
    // Nesting shows that it is YAML, in which an anchor's name is syntax.
    const isNested = /:\n(?:- | +\S+: )/.test(text);
    const data = isNested ? text.replace(/&\w+/g, '') : text;
    const lost = words(data).filter((word) => !tree.includes(word));
    expect({ text, lost, fault: source.fault }).toEqual({ text, lost: [], fault: undefined });
    source.close();
  };
  const someShapes = fc.array(fc.constantFrom(...shapes), { minLength: 1, maxLength: 3 });
  const picks = fc.array(fc.nat(5), { minLength: 1, maxLength: 6 });
  await fc.assert(fc.asyncProperty(someShapes, picks, fc.boolean(), keepsAll), {
    numRuns: 600 * effort,
  });
});

describe('settings and printed values that could pass for lines', () => {
  test.each([
    ['a', 'top=a\n[s]\nb=c\n', { top: 'a', s: { b: 'c' } }],
    ['a', "User { name: 'Ann' }\n", { name: 'Ann' }],
  ])('in %s are read by the viewer, and stay lines for printing', async (name, text, value) => {
    expect((await read(name, text, { interpretsLines: true })).root.value()).toEqual(value);
    expect((await read(name, text)).root.value()).toEqual(text.trim().split('\n'));
  });
});

describe('JSON with colour codes', () => {
  const colored = (count) =>
    `\x1b[1;39m[\n${'  \x1b[0;32m"é"\x1b[0m\x1b[1;39m,\n'.repeat(count)}1]\x1b[0m\n`;

  test.each([
    ['a.json', {}],
    ['a', {}],
    ['a', { format: 'json' }],
  ])('opens as %s with %j', async (name, options) => {
    const { root, assumptions } = await read(name, colored(20_000), options);
    expect(shown(root)).toBe(`[${'"é",'.repeat(20_000)}1]`);
    expect(assumptions).toEqual(['left out the colour codes (see --format)']);
  });

  test('is not strict JSON', async () => {
    await expect(read('a.json', colored(1), { strict: true })).rejects.toThrow('expected a value');
  });
});

test.each([
  ['```json\n{"a":1}\n```\n', 'Markdown code fence'],
  ['<html>\n<body>502 Bad Gateway</body>\n</html>\n', 'this is HTML: try --format html'],
  ['{"a":\xa01}', 'no-break space'],
  ['{\u201ca\u201d: 1}', 'curly quote'],
  [Buffer.from('{"a":"\x95\\"}', 'latin1'), 'not in UTF-8: name its code page with --encoding'],
])('the error for %j names the cause', async (content, cause) => {
  expect(firstLine(await outcome(read('a.json', content, { format: 'json' })))).toContain(cause);
});

test('nesting past the limit is not tried in another format', async () => {
  const text = '['.repeat(3e6) + ']'.repeat(3e6);
  for (const name of ['a', 'a.json']) {
    expect(await outcome(read(name, text))).toMatch(
      /nested deeper than the limit of 10,000 levels/,
    );
  }
});

describe.skipIf(process.platform === 'win32')('a slow pipe', () => {
  test.each([
    ['a,b\n', '1,2\n', '[{"a":"1","b":"2"}]'],
    ['---\na: 1\n', 'b: 2\n', '{"a":1,"b":2}'],
    ['{\n', '  a: 1\n}\n', '{"a":1}'],
    ['up\n', 'down\n', '["up","down"]'],
  ])('of %j is said to be complete only in its last form', async (start, rest, expected) => {
    const { opening, writer } = pipe();
    writer.write(start);
    const source = await opening;
    expect(source.completeness).toBe('open');
    writer.end(rest);
    await until(source, () => source.completeness === 'complete');
    expect(shown(source.root)).toBe(expected);
  });
});

const samples = process.env.SCRY_SAMPLE_INPUTS;
const DAMAGED_SAMPLES = ['502.json', 'amp.xml', 'feb.toml'];

test.skipIf(!samples)('the sample inputs open, but for the damaged ones', async () => {
  const failing = [];
  for (const name of readdirSync(samples!)) {
    const path = join(samples!, name);
    const byName = opened(path).then((source) => source.settled().then(() => source));
    if (await outcome(byName)) failing.push(name);
    if (DAMAGED_SAMPLES.includes(name)) continue;
    expect(await outcome(read('nameless', readFileSync(path))), name).toBeUndefined();
  }
  expect(failing).toEqual(DAMAGED_SAMPLES);
});
