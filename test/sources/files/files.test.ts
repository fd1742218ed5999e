import { appendFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '#core/errors.js';
import { finish } from '#core/task.js';
import { folder, opened, printed, read, recordsByRuns, saved, shown, until } from './support.js';

const RECORD = `{"tags":[1,2],"text":"${'x'.repeat(200)}"},`;
const records = (count) => `{"items":[${RECORD.repeat(count)}{"text":"last"}]}`;
const itemsOf = (source) => source.root.children.at(0).children;

describe('refusals', () => {
  test.each([
    ['a.json', '', {}, 'is empty'],
    ['a.yaml', '\ufeff \n', {}, 'is empty'],
    ['a.json', '// nothing', {}, 'is empty'],
    ['a.json', 'hello', {}, "expected a value but found 'hello' at line 1, column 1\n  hello\n  ^"],
    ['a', Buffer.from([0x89, 0x50, 0, 0, 1]), {}, 'holds binary data'],
    ['a.json', Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), {}, 'is UTF-32'],
    ['a.json', '1', { format: 'dbf' }, 'unknown format "dbf": use json, '],
    ['a.json', '1', { encoding: 'ebcdic' }, 'unknown encoding "ebcdic": use utf-8, '],
    ['a.json', '1', { strict: true, format: 'yaml' }, '--strict is for JSON'],
    [
      'a.json5.gz',
      gzipSync(Buffer.alloc(17 * 2 ** 20, 'a')),
      {},
      'is larger than the limit of 16 MiB',
    ],
  ])('%s, case %#', async (name, content, options, message) => {
    const path = saved(name, content);
    const error = await opened(path, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`${path}: ${message}`);
  });

  test('a missing file and a folder', async () => {
    await expect(opened(join(folder, 'no\x1b'))).rejects.toThrow('no\\u001b: no such file');
    await expect(opened(folder)).rejects.toThrow('is a folder');
  });

  test.each([
    '[1,]',
    '[1,NaN]',
    '[1]//',
    '[1] 2',
    '\ufeff[1]',
    '{a:1}',
    Buffer.from('[1,"\xe9"]', 'latin1'),
    Buffer.from('\ufeff[1]', 'utf16le'),
  ])('--strict rejects case %#, which opens without it', async (content) => {
    expect((await read('a.json', content)).fault).toBeUndefined();
    const strictly = read('a.json', content, { strict: true });
    expect(await strictly.then(({ fault }) => fault, String)).toMatch(/line 1|utf-8/);
  });
});

describe('a large file', () => {
  const COUNT = 400_000;

  test('opens from its head, and grows until it is indexed', async () => {
    const source = await opened(saved('a.json', records(COUNT)));
    const items = itemsOf(source);
    const early = items.count;
    expect([items.growing, source.progress.label]).toEqual([true, 'Indexing']);
    expect(early).toBeGreaterThan(100);
    await items.grown();
    expect(items.count).toBeGreaterThan(early);
    await source.settled();
    expect([items.count, items.growing, source.progress]).toEqual([COUNT + 1, false, undefined]);
    expect(items.rowsBefore(COUNT)).toBe(COUNT * 5);
    expect(finish(items.seek({ texts: ['LAST'], ignoreCase: true }, 0, 1))).toBe(COUNT);
    expect(shown(items.at(COUNT))).toBe('{"text":"last"}');
  });

  test.each(['a.json', 'a.json.gz'])('%s is loading until all of it is indexed', async (name) => {
    const content = records(30_000);
    const source = await opened(saved(name, name.endsWith('.gz') ? gzipSync(content) : content));
    expect(source.completeness).toBe('loading');
    await until(source, () => source.completeness !== 'loading');
    expect([source.completeness, itemsOf(source).count]).toEqual(['complete', 30_001]);
  });

  test('gives workers the runs of a nested list, but never an unfinished record', async () => {
    const source = await read('a.json', records(1000).slice(0, -8));
    const found = recordsByRuns(source.root.children.at(0), 40_000);
    expect(found).toEqual(Array(1000).fill(RECORD.slice(0, -1)));
  });

  test('is loading while it is read anew, and says when that is over', async () => {
    const path = saved('a.json', '[1]');
    const source = await opened(path);
    writeFileSync(path, '[22]');
    source.refresh();
    expect(source.completeness).toBe('loading');
    await until(source, () => source.completeness === 'complete');
    expect(shown(source.root)).toBe('[22]');
  });

  test('gives an expression its true length before it is indexed', async () => {
    const source = await opened(saved('a.json', records(COUNT)));
    expect(source.root.lazyValue().items.length).toBe(COUNT + 1);
    await source.settled();
    expect(source.fault).toBeUndefined();
  });

  test('shows the head of one huge string at once', async () => {
    const source = await opened(saved('a.json', `"${'ab'.repeat(2e6)}"`));
    expect(source.root.text(4).slice(0, 4)).toBe('abab');
    expect(source.root.value()).toHaveLength(4e6);
  });

  test('has damage at its end as its last row', async () => {
    const source = await read('a.json', records(COUNT).slice(0, -18));
    expect(itemsOf(source).at(COUNT).text()).toMatch(/^unexpected end of input.* at line 1, col/);
  });

  test('that is gzipped and cut short shows what there is', async () => {
    const packed = gzipSync(records(20_000));
    const source = await read('a.json.gz', packed.subarray(0, packed.length / 2));
    expect(source.fault).toBe('the gzip data is cut short');
    expect(itemsOf(source).count).toBeGreaterThan(9_000);
  });

  test('that is cut short while it is indexed ends in a fault', async () => {
    const path = saved('a.json', records(COUNT));
    const source = await opened(path);
    truncateSync(path, 1e6);
    await source.settled();
    expect(source.fault).toBe('the file changed while it was open');
  });

  test('that is overwritten is never shown as garbage, and can be read anew', async () => {
    const path = saved('a.json', records(20_000));
    const source = await opened(path);
    await source.settled();
    writeFileSync(path, ` ${records(20_001)}`);
    expect(itemsOf(source).at(10_000).text()).toBe('the file changed while it was open');
    expect(() => printed(source.root)).toThrow(InputError);
    expect(() => source.root.value()).toThrow('the file changed while it was open');
    source.refresh();
    await source.settled();
    expect(itemsOf(source).count).toBe(20_002);
  });

  test('that is deleted stays readable, and a refresh says so', async () => {
    const path = saved('a.json', records(20_000));
    const source = await opened(path);
    rmSync(path);
    source.refresh();
    await source.settled();
    expect(source.fault).toBe('no such file or folder');
    expect(shown(itemsOf(source).at(20_000))).toBe('{"text":"last"}');
  });
});

describe('following', () => {
  async function after(source, change) {
    const changes = [];
    source.onChange((kind) => changes.push(kind));
    change();
    source.refresh();
    await source.settled();
    return [shown(source.root), changes.includes('replaced')];
  }

  test('appended lines extend the tree, and a half-written one is put right', async () => {
    const path = saved('a.jsonl', '1\n');
    const source = await opened(path);
    const append = (text) => after(source, () => appendFileSync(path, text));
    expect(await append('2\n')).toEqual(['[1,2]', false]);
    expect(await append('[3,')).toEqual(['[1,2,"[3,"]', false]);
    expect(await append('4]\n')).toEqual(['[1,2,[3,4]]', true]);
  });

  test('damage goes when the rest of the document arrives', async () => {
    const path = saved('a.json', '{"a":[1,2');
    const source = await opened(path);
    expect(await after(source, () => appendFileSync(path, '3]}'))).toEqual(['{"a":[1,23]}', true]);
    expect(source.fault).toBeUndefined();
  });

  test.each(['json', 'yaml'])('a %s file that is rewritten is read anew', async (extension) => {
    const path = saved(`a.${extension}`, '[1]');
    const source = await opened(path);
    expect(await after(source, () => {})).toEqual(['[1]', false]);
    expect(await after(source, () => writeFileSync(path, ''))).toEqual(['[1]', false]);
    expect(source.fault).toBe('the file is now empty');
    expect(await after(source, () => writeFileSync(path, '[22]'))).toEqual(['[22]', true]);
    expect(await after(source, () => renameSync(saved('b', '[33]'), path))).toEqual(['[33]', true]);
    expect(source.fault).toBeUndefined();
  });

  test('an empty log is watched until it has lines', async () => {
    const path = saved('a.log', '');
    const source = await opened(path, { follow: true });
    expect(shown(source.root)).toBe('[]');
    appendFileSync(path, 'up\n');
    await until(source, () => source.root.children.count === 1);
    expect(shown(source.root)).toBe('["up"]');
  });
});
