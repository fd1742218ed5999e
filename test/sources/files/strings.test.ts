import { expect, test } from 'vitest';
import { parseText, stringDecoder } from '#sources/files/index.js';
import { labelKey } from '#core/tree/nodes.js';
import { shown } from './support.js';

const base64 = (text, encoding = 'base64') => Buffer.from(text).toString(encoding);

test.each([
  ['{"a": 1.0}\n', '{"a":1.0}'],
  ['1\n"two"\n', '[1,"two"]'],
  ['one\r\n\r\n2\r\n', '["one","","2"]'],
  ['  3  12 80\n', '"  3  12 80"'],
  ['{"cut\n', '"{\\"cut"'],
  ['', '""'],
])('the output %j', (text, expected) => {
  const node = parseText(text, labelKey('command'));
  expect([node.key, shown(node)]).toEqual([labelKey('command'), expected]);
});

test.each([
  ['{"id": 9223372036854775807}', 'JSON', '{"id":9223372036854775807}'],
  [
    `Bearer ${base64('{"alg":"none"}', 'base64url')}.${base64('{"sub":1}', 'base64url')}.c2ln`,
    'JWT',
    '{"header":{"alg":"none"},"payload":{"sub":1},"signature":"c2ln"}',
  ],
  [
    'https://example.com:8443/a?q=x+y&q=%C3%A9#top',
    'URL',
    '{"protocol":"https:","hostname":"example.com","port":"8443","pathname":"/a",' +
      '"query":{"q":"x y","q":"é"},"hash":"#top"}',
  ],
  [base64('hello, wörld'), 'base64', '"hello, wörld"'],
  [base64('{"a":[1]}'), 'base64', '{"a":[1]}'],
  ['data:image/png;base64,iVBORw==', 'base64', '"89504e47"'],
])('%s is decoded', (text, label, expected) => {
  const node = stringDecoder(text)();
  expect([node.key, shown(node)]).toEqual([labelKey(label), expected]);
});

test('a long string is decoded whole, although only its head is sniffed', () => {
  const value = Array.from({ length: 3000 }, (_, index) => `é${index}`);
  expect(stringDecoder(JSON.stringify(value))().value()).toEqual(value);
  expect(stringDecoder(base64(JSON.stringify(value)))().value()).toEqual(value);
});

test.each([
  '',
  'password',
  'Wellington',
  '[1] is a footnote',
  '12345678',
  'eyes.are.open',
  'd41d8cd98f00b204e9800998ecf8427e',
  '123e4567-e89b-12d3-a456-426614174000',
])('%j is left alone', (text) => {
  expect(stringDecoder(text)).toBeUndefined();
});
