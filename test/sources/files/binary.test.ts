import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import zlib, { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ZstdFrames } from '#sources/files/input/zstd-frames.js';
import { opened, read, shown } from './support.js';
import { ChunkReader } from '#sources/files/input/chunk-reader.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const zip = (member) => `PK\x03\x04${'\0'.repeat(26)}${member}\x9c\x01`;

test.each([
  [zip('[Content_Types].xml') + zip('xl/workbook.xml'), /Excel workbook.*as CSV/],
  [zip('a.json'), /zip archive.*unzip -p/],
  ['PAR1\x15\x04\x15', /Parquet.*duckdb/],
  ['SQLite format 3\0\x10', /SQLite.*sqlite3 -json/],
  ['\xfd7zXZ\0\0\x04', /xz -dc/],
  ['BZh91AY&SY\xc1', /bzip2 -dc/],
  [`${'a.json'.padEnd(257, '\0')}ustar\x0000`, /tar archive/],
])('case %# is named by its first bytes, whatever the file is called', async (content, message) => {
  for (const name of ['a', 'a.csv', 'a.json', 'a.log', 'a.yaml']) {
    await expect(read(name, bytes(content))).rejects.toThrow(message);
  }
  await expect(read('a.gz', gzipSync(bytes(content)))).rejects.toThrow(message);
});

test('other binary data is no table, but text that begins like a signature is', async () => {
  await expect(read('a.csv', bytes('\x89PNG\r\n\x1a\n\0\0'))).rejects.toThrow('holds binary data');
  expect(shown((await read('a.csv', 'PAR1,BZh9\nx,y\n')).root)).toBe('[{"PAR1":"x","BZh9":"y"}]');
});

test('a URL is pointed to curl', async () => {
  await expect(opened('https://example.com/a.json')).rejects.toThrow('try `curl -sL URL | scry`');
});

const TABLE = `a,b\n${Array.from({ length: 50_000 }, (_, at) => `${at},x\n`).join('')}`;

describe('brotli', () => {
  const packed = brotliCompressSync(TABLE, {
    params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 },
  });

  test.each(['a.csv.br', 'a'])('is unpacked from %s', async (name) => {
    expect((await read(name, packed)).root.size).toBe(50_000);
    expect(shown((await read(name, brotliCompressSync('a,b\n1,2\n'))).root)).toBe(
      '[{"a":"1","b":"2"}]',
    );
  });

  test('that is cut short shows only whole rows, and says so', async () => {
    const { root, fault } = await read('a.csv.br', packed.subarray(0, packed.length / 2));
    expect(fault).toBe('the brotli data is cut short');
    expect(root.value().at(-1)).toEqual({ a: `${root.size - 1}`, b: 'x' });
  });
});

test('zstd is unpacked where Node can, and named where it cannot', async () => {
  // `[1]` in one raw block.
  const reading = read('a.json.zst', bytes('\x28\xb5\x2f\xfd\x20\x03\x19\0\0[1]'));
  const outcome = await reading.then(({ root }) => shown(root), String);
  expect(outcome).toMatch(
    'createZstdDecompress' in zlib ? /^\[1\]$/ : /compressed with zstd.*zstd -dc/,
  );
});

test('the frames of zstd are told apart, and one that is cut short is noticed', async () => {
  const raw = '\x28\xb5\x2f\xfd\x20\x03\x19\0\0[1]';
  // A window, a block of one repeated byte, a raw block and a checksum.
  const mixed = '\x28\xb5\x2f\xfd\x04\x58\x52\0\0 \x09\0\x002sum!';
  const skippable = '\x50\x2a\x4d\x18\x02\0\0\0no';
  const framesOf = async (text) => {
    const frames = [];
    for await (const frame of new ZstdFrames(
      new ChunkReader(Readable.from([...text].map(bytes))),
    )) {
      frames.push((await buffer(frame)).toString('latin1'));
    }
    return frames;
  };
  expect(await framesOf(skippable + raw + mixed + raw)).toEqual([raw, mixed, raw]);
  await expect(framesOf(raw + mixed.slice(0, -1))).rejects.toThrow('cut short');
  expect(await framesOf(`${raw}more`)).toEqual([raw]);
});

test.each([
  ['windows-1251', '\xe4\xe0', 'да'],
  ['windows-1251', '\xc3\xa9', 'é'],
  ['unheard-of', 'a', 'a'],
])('a page that declares %s and has %j', async (label, written, text) => {
  const page = bytes(`<html><meta charset="${label}"><p>${written}</p>`);
  expect(shown((await read('a.html', page)).root)).toContain(`"p":"${text}"`);
});
