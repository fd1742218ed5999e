import { expect, test } from 'vitest';
import { MAX_DEPTH } from '#core/tree/nodes.js';
import { parseWhole } from '#sources/files/formats/parse-whole.js';
import { memoryBytes } from '#sources/files/input/bytes.js';
import './bundles.js';

const inputOf = (text, failure?) => ({
  bytes: memoryBytes(Buffer.from(text)),
  ended: true,
  failure,
});

test('a stream that broke off is not parsed', async () => {
  await expect(parseWhole(inputOf('a: 1', 'broken'), 'yaml', {})).rejects.toThrow('broken');
});

test('TOML that is too deep as JSON names the limit, and no line', async () => {
  const key = Array(MAX_DEPTH).fill('a').join('.');
  await expect(parseWhole(inputOf(`${key} = [1]`), 'toml', {})).rejects.toThrow(/ levels$/);
});

test('a guess that is rejected gives way to the next, and then to the fallback', async () => {
  const options = { fallback: (reason) => ({ assumptions: [reason] }) };
  const guess = async (formats) =>
    (await parseWhole(inputOf('[a]\nb = c'), formats, options)).assumptions;
  expect(await guess(['toml', 'ini'])).toEqual(['assumed INI (see --format)']);
  expect(await guess(['toml', 'json5'])).toEqual([expect.stringMatching(/^not read as TOML: /)]);
});
