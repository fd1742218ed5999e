import { expect, test } from 'vitest';
import { candidateFormats } from '#sources/files/detection/evidence.js';

test.each([
  ['<!-- a -->\n<!doctype html><p>b', 'html'],
  ['<div>a<br>b</div>', 'html'],
  ['<?xml version="1.0"?><html/>', 'xml'],
  [`${'<!---->'.repeat(200)}<a/>`, 'xml'],
  ['# a\nexport PORT=3000\nname=b', 'env'],
  ['[a]\nb = 1', 'toml ini'],
  ['; a\n[b]\nc = d', 'ini'],
  ['- a: 1\n', 'yaml'],
  ['Map(1) { 1 => 2 }', 'js'],
  ['<bob> hi', ''],
  ['level=info msg=up\nlevel=warn msg=down', ''],
  ['info: fixed issue #12 today', ''],
  ['TypeError: x is not a function', ''],
  ['# Title\n\n- one\n- two', ''],
])('%j speaks for "%s"', (head, formats) => {
  expect(candidateFormats(head).join(' ')).toBe(formats);
});
