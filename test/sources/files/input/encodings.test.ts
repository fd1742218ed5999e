import { expect, test } from 'vitest';
import { decoderFor, detectEncoding, encodingNamed } from '#sources/files/input/encodings.js';

const page = (charset) => `<html><meta charset="${charset}">`;

test.each([
  ['\xfe\xff\0a', 'utf-16be', false],
  ['\0a\0b', 'utf-16be', true],
  ['a\0b\0', 'utf-16le', true],
  ['<?xml version="1.0" encoding="UTF-16"?>', 'utf-8', false],
  [page('koi8-r'), 'koi8-r', false],
  [`${page('koi8-r')}\xc1b`, 'koi8-r', false],
  [`${page('koi8-r')}\xc3\xa9`, 'utf-8', false],
  [page('latin1'), 'utf-8', false],
  [page('nonsense'), 'utf-8', false],
  ['<p><meta charset="koi8-r">', 'utf-8', false],
])('%j is %s', (head, name, isGuess) => {
  const encoding = detectEncoding(Buffer.from(head, 'latin1'));
  expect([encoding.name, 'assumption' in encoding]).toEqual([name, isGuess]);
});

test('an alias names an encoding, and Windows-1252 is not Latin-1', () => {
  expect(encodingNamed('UTF16').name).toBe('utf-16le');
  const decode = decoderFor(encodingNamed('latin-1'));
  expect(decode(Buffer.from([0x80, 0xe9])) + decode()).toBe('€é');
});
