import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { unpacked } from '#sources/files/input/unpack.js';

const SMALL = Buffer.from('a line\n');
const LARGE = Buffer.from(Array.from({ length: 90_000 }, (_, at) => at * 7919).join('\n'));

async function unpack(parts, chunkLength = 2 ** 16) {
  const packed = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const chunks = Array.from({ length: Math.ceil(packed.length / chunkLength) }, (_, at) =>
    packed.subarray(at * chunkLength, (at + 1) * chunkLength),
  );
  const notices = [];
  const onNotice = (notice) => notices.push(notice);
  const data = await buffer(unpacked(Readable.from(chunks), 'gzip', { onNotice }));
  return { text: data.toString(), notices };
}

test.each([
  [[SMALL], 1],
  [[SMALL, SMALL], 7],
  [[LARGE], 2 ** 16],
  [[SMALL, LARGE, SMALL, LARGE], 5000],
])('all members are read, and stray bytes are counted: case %#', async (members, chunkLength) => {
  const { text, notices } = await unpack(
    [...members.map((it) => gzipSync(it)), 'junk'],
    chunkLength,
  );
  expect(text === members.join('')).toBe(true);
  expect(notices).toEqual(['ignored 4 stray bytes after the gzip data']);
});

test('a name in the header, and padding, need no notice', async () => {
  const packed = gzipSync(SMALL);
  packed[3] = 8;
  const parts = [packed.subarray(0, 10), 'a.log\0', packed.subarray(10), '\0\0\0'];
  expect(await unpack(parts)).toEqual({ text: 'a line\n', notices: [] });
});

test('a cut or a changed byte is still damage', async () => {
  const packed = gzipSync(SMALL, { level: 0 });
  for (let length = 2; length < packed.length; length++) {
    await expect(unpack([packed, packed.subarray(0, length)])).rejects.toThrow('cut short');
  }
  packed[packed.indexOf('line')] = 0;
  await expect(unpack([packed])).rejects.toThrow('damaged');
});
