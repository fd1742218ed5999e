import { spawnSync } from 'node:child_process';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { packageFile } from '#core/runtime/package-files.js';
import { opened, read, saved } from '../support.js';
import './bundles.js';

const MANY = 20_000;

describe('a slow parse', () => {
  /** Opens with a clock by which each step of a parser takes a second. */
  function openSlowly(name, content) {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
    return opened(saved(name, content));
  }
  afterEach(() => vi.restoreAllMocks());

  test.each([
    ['a.yaml', 'YAML', `a:\n${'  - b: 1\n'.repeat(MANY)}`],
    ['a.toml', 'TOML', '[[a]]\nb = 1\n'.repeat(MANY)],
    ['a.json5', 'JSON5', `{a: [${'{b: 1},\n'.repeat(MANY)}]}`],
    ['a', 'printed values', `{ a: [ ${'{ b: 1n, c: 2 },\n'.repeat(MANY)} ] }`],
  ])('of %s tells its progress, and then gives the tree', async (name, title, content) => {
    const source = await openSlowly(name, content);
    const steps = [];
    source.onChange(() => steps.push(source.progress));
    expect([source.completeness, source.root.kind]).toEqual(['loading', 'notice']);
    await source.settled();
    const isMidway = (step) => step?.done > 0 && step.done < step.total;
    expect(steps.findLast(isMidway).label).toBe(`Parsing ${title}`);
    expect([source.completeness, source.root.value().a.length]).toEqual(['complete', MANY]);
  });

  test('stops when its source is closed', async () => {
    const source = await openSlowly('a.yaml', '- b: 1\n'.repeat(MANY));
    source.close();
    await source.settled();
    expect(source.root.kind).toBe('notice');
  });

  test('that meets a limit late ends in that error', async () => {
    const source = await openSlowly('a', `${'- b: 1\n'.repeat(MANY)}- ${'['.repeat(600)}`);
    await source.settled();
    expect(source.fault).toBe('nested deeper than the limit of 500 levels');
  });

  test('of a guess that fails late ends as lines', async () => {
    const source = await openSlowly('a', `${'- b: 1\n'.repeat(MANY)}and then text\n`);
    await source.settled();
    expect([source.root.children.count, source.fault]).toEqual([MANY + 1, undefined]);
    expect(source.assumptions).toEqual([expect.stringMatching(/^not read as YAML/)]);
  });
});

test.each([
  ['yaml', '', '['],
  ['yaml', '', '- '],
  ['toml', 'a = ', '['],
  ['toml', '', 'a.'],
  ['json5', '', '{a:'],
  ['js', '', 'A { a: '],
  ['js', '[ ', '<ref *1> '],
  ['html', '', '<div>'],
])('%s nested by %j%j is refused by name of the limit', async (format, head, level) => {
  const opening = read('a', head + level.repeat(20_000), { format });
  const message = await opening.then(({ fault }) => fault, String);
  expect(message).toMatch(/nested deeper than the limit of [\d,]+ levels/);
});

test.each([
  ['yaml', `[${'[1],'.repeat(500_000)}]`],
  ['xml', `<a>${'<b/><c/>'.repeat(2_000_000)}</a>`],
  ['html', '<p><b>a</b>'.repeat(500_000)],
])('%s that outgrows a small heap is refused, and does not crash', (format, content) => {
  const command = [packageFile('bin/scry.cjs'), '--print', saved(`a.${format}`, content)];
  const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=80', ...command], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/in this much memory/)]);
});
