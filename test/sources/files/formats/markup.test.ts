import { expect, test } from 'vitest';
import { firstLine } from '../support.js';
import { parsed, rows } from './support.js';

test.each([
  ['<p>a<br>b&nbsp;c<p>d', { p: [{ '#content': ['a', { br: '' }, 'b\u00a0c'] }, 'd'] }],
  ['<TABLE border=1><td>a', { table: { '@border': '1', tbody: { tr: { td: 'a' } } } }],
  ['<b><i>a</b>c</i>', { b: { i: 'a' }, i: 'c' }],
  ['<body><script>a<b</script><template><p>c</template>', { script: 'a<b', template: { p: 'c' } }],
  ['<svg viewbox=0><use xlink:href=a>', { svg: { '@viewBox': '0', use: { '@xlink:href': 'a' } } }],
])('HTML %s is the tree that a browser builds', (text, body) => {
  expect(parsed('html', text).root.value()).toEqual({ html: { head: '', body } });
});

test.each([
  ['html', (items) => `<ul>${items}</ul>`, (value) => value.html.body.ul.li],
  ['xml', (items) => `<ul>${items}</ul>`, (value) => value.ul.li],
])('%s of many slices loses nothing between them', (format, around, itemsOf) => {
  const { root } = parsed(format, around('<li id="é">😀&amp;\r\n.</li>'.repeat(20_000)));
  expect(itemsOf(root.value())).toEqual(Array(20_000).fill({ '@id': 'é', '#text': '😀&\n.' }));
});

test("an outside DTD's entities are resolved if they are HTML's, and else kept", () => {
  const xhtml = '<!DOCTYPE html PUBLIC "a" "b.dtd"><p>&nbsp;&notice;</p>';
  expect(rows('xml', xhtml)).toBe('{"p":"\u00a0&notice;"}');
  expect(rows('xml', '<!DOCTYPE a SYSTEM "a.dtd"><a>&copy;&lt;</a>')).toBe('{"a":"&copy;<"}');
});

test.each([
  ['<!-- x -->\n<a b="?c=1&d=2">x</a>\n<b/>', false],
  ['<a><b>1</b><c>cut sh', false],
  ['<!-- badges -->\n# Title\n', true],
  ['<p align="center"><img src="a"></p>\n\nSome words.', true],
])('damage in %j ends a guess at XML: %s', (text, endsGuess) => {
  expect(parsed('xml', text, { isGuess: true }).rejection !== undefined).toBe(endsGuess);
});

test.each([
  ['<!-- & -->\n<a b="?c=1&d=2">x</a>\n', 'a bare & must be written &amp; at line 2, column 11'],
  ['<a>Q & A\n<b/>;</a>', 'a bare & must be written &amp; at line 1, column 6'],
  ['<a>&nbsp;</a>', 'XML has no entity &nbsp; (HTML opens with --format html) at line 1, column 4'],
  ['<a><![CDATA[&]]>&amp;</b>', 'unexpected close tag at line 1, column 25'],
])('XML %j is damaged at the right place', (text, message) => {
  expect(firstLine(parsed('xml', text).fault)).toBe(message);
});
