import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { folder, pipe, shown, until } from './support.js';

const MEGABYTES = `{"text":"${'x'.repeat(1000)}"}\n`.repeat(3000);

describe.skipIf(process.platform === 'win32')('a pipe', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('is shown as it arrives', async () => {
    const { opening, writer } = pipe();
    writer.write('{"a":1}\n');
    const source = await opening;
    expect([shown(source.root), source.progress.total]).toEqual(['{"a":1}', undefined]);

    writer.write('plain text\n{"b":');
    expect(await until(source, () => source.root.kind === 'array')).toContain('replaced');
    expect(shown(source.root)).toBe('[{"a":1},"plain text"]');

    const grown = source.root.children.grown();
    writer.end('2}\n');
    await grown;
    await source.settled();
    expect(shown(source.root)).toBe('[{"a":1},"plain text",{"b":2}]');
    expect(source.root.children.growing).toBe(false);
  });

  test('of slow YAML is shown as lines, and as YAML once it ends', async () => {
    const { opening, writer } = pipe();
    writer.write('a: 1\n');
    const source = await opening;
    expect(shown(source.root)).toBe('["a: 1"]');
    writer.end('b: 2\n');
    await source.settled();
    expect(shown(source.root)).toBe('{"a":1,"b":2}');
  });

  test.each([
    ['gzip', gzipSync('["é"]')],
    ['UTF-16', Buffer.from('\ufeff["é"]', 'utf16le')],
    ['a byte-order mark', Buffer.from('\ufeff["é"]')],
  ])('may bring %s a byte at a time', async (_name, bytes) => {
    const { opening, writer } = pipe();
    for (const byte of bytes) await new Promise((done) => writer.write(Buffer.of(byte), done));
    writer.end();
    const source = await opening;
    await source.settled();
    expect(shown(source.root)).toBe('["é"]');
  });

  test('whose first line only began like JSON goes on as a log', async () => {
    const { opening, writer } = pipe();
    writer.write('12 ');
    const source = await opening;
    writer.write('workers up\n');
    await until(source, () => source.root.children?.at(0).kind === 'string');
    writer.end('[1]\n');
    await source.settled();
    expect(shown(source.root)).toBe('["12 workers up",[1]]');
  });

  test('that ends with nothing is empty', async () => {
    const { opening, writer } = pipe();
    writer.end();
    await expect(opening).rejects.toThrow('is empty');
  });

  test('is spooled to a file that has no name', async () => {
    const spools = join(folder, 'spools');
    mkdirSync(spools);
    vi.stubEnv('TMPDIR', spools);
    const { opening, writer } = pipe('a.jsonl');
    writer.write(MEGABYTES);
    const source = await opening;
    await until(source, () => source.root.children.count === 3000);
    expect(source.root.children.at(2999).value().text).toHaveLength(1000);
    expect(readdirSync(spools)).toEqual([]);
    writer.end();
  });

  test('that cannot be spooled keeps its head, and says why', async () => {
    vi.stubEnv('TMPDIR', join(folder, 'missing'));
    const { opening, writer } = pipe('a.jsonl');
    writer.end(MEGABYTES);
    const source = await opening;
    await source.settled();
    const { children } = source.root;
    expect(source.fault).toMatch(/^cannot keep the input in .*missing: no such file or folder$/);
    expect(children.count).toBeGreaterThan(900);
    expect(children.at(children.count - 1).kind).toBe('fault');
  });

  test('is let go on closing, although its writer goes on', async () => {
    const { opening, writer, broken } = pipe();
    writer.write('[1,');
    const source = await opening;
    source.close();
    await source.settled();
    writer.write(MEGABYTES);
    expect(await broken).toMatchObject({ code: 'EPIPE' });
  });
});
