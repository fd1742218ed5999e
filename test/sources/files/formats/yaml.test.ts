import { types } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import YAML from 'yaml';
import { parseYaml } from '#sources/files/formats/yaml/yaml.js';
import { writeJson } from '#core/write/json.js';
import { writeYaml } from '#core/write/yaml.js';
import { mutated } from '../arbitraries.js';
import { childrenOf, firstLine, shown } from '../support.js';
import { finished, parsed, rows } from './support.js';

const words = fc.constantFrom(
  'a',
  'b: c',
  '- d',
  'e\nf: 1\n- g\n',
  '---',
  ']',
  '# h',
  'i j '.repeat(9),
);
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.oneof(words, fc.string(), fc.integer(), fc.constantFrom(null, true, 1.5)),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.oneof(words, fc.stringMatching(/^[a-d]{1,3}$/)), tie('value'), {
      maxKeys: 4,
      noNullPrototype: true,
    }),
  ),
}));
const styles = fc.record({
  indent: fc.integer({ min: 2, max: 4 }),
  indentSeq: fc.boolean(),
  lineWidth: fc.constantFrom(20, 80),
  collectionStyle: fc.constantFrom('any', 'any', 'flow'),
  defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_DOUBLE', 'BLOCK_LITERAL'),
  defaultKeyType: fc.constant('PLAIN'),
});
const texts = fc
  .tuple(fc.array(values, { minLength: 1, maxLength: 2 }), styles)
  .map(([documents, style]) =>
    documents.map((each) => YAML.stringify([each], style)).join('---\n'),
  );
const inPieces = (text, length) => finished(parseYaml(text, { isGuess: false }, length));

test.each([
  ['a: 1\n---\n---\nb: 2\n', '[{"a":1},null,{"b":2}]'],
  ['---\n---\n', '[null,null]'],
  ['a: 1\n---\n# the end\n', '{"a":1}'],
  ['a:\t[1,\t"b\tc"]\t# d\ne: {\t\n  f: 2\n}', '{"a":[1,"b\\tc"],"e":{"f":2}}'],
  ['# nothing set\n', '[]'],
  [
    '[!!float 1, !!int "2", !!str 3, ! 4, !!bool yes, !!null "", !!int x]',
    '[1,2,"3","4",true,null,"x"]',
  ],
  ['%TAG !e! tag:e.com,2000:\n---\n!e!a 1', '{"tag:e.com,2000:a":"1"}'],
  ['%YAML 1.1\n---\n[yes, 1_000, 1:30, 0b11, -0x10, 0o7]', '[true,1000,90,3,-16,"0o7"]'],
  ['a: [\n  1, # one\n]\nb:\n  c: {\n    d: "x\n    ]"\n  }\n', '{"a":[1],"b":{"c":{"d":"x ]"}}}'],
  ['a: |\n  \x1b[0m\nb: \x92', '{"a":"\\u001b[0m\\n","b":"\x92"}'],
  ['? {a: [1], b: ""} # ]\n: 1\n? - c\n  - d\n: 2', '{"{a: [1], b: \\"\\"}":1,"- c\\n  - d":2}'],
  ['<<: [{a: 1}, {a: 2, b: 3}]\n"<<": 4', '{"a":1,"b":3,"<<":4}'],
])('%j', (text, expected) => {
  expect(rows('yaml', text)).toBe(expected);
});

test('what a second merge brings again is marked, and wins', () => {
  const { root } = parsed('yaml', '<<: {k: 1, l: 2}\n<<: {k: 3}');
  const notes = childrenOf(root).map(({ note }) => note);
  expect(notes).toEqual(['merged, duplicate key', 'merged', 'merged, duplicate key']);
  expect(root.value()).toEqual({ k: 3, l: 2 });
  expect(YAML.parse([...writeYaml(root)].join(''))).toEqual({ k: 3, l: 2 });
});

test('YAML written from YAML keeps the spelling that a reader may depend on', () => {
  const text = 'mode: 0644\nid: 012345678901\nmask: 0x1F\nbecome: yes\nanswer: "no"\nzip: "007"\n';
  expect([...writeYaml(parsed('yaml', text).root)].join('')).toBe(text);
});

test('a template is named as one, whether it parses or not', () => {
  expect(parsed('yaml', 'a: {{ .x }}').assumptions).toEqual([expect.stringMatching(/template/)]);
  expect(parsed('yaml', 'a: 1\n{{- if .x }}\nb: 2').fault).toMatch(/^looks like a template/);
  expect(parsed('yaml', 'a: ${{ x }}\nb: "{{ y }}"').assumptions).toEqual([]);
});

test.each([
  ['a: 1\nb: "x\nc: 2\n', '{"a":1,!}', 'line 3'],
  ['a: 1\nb:\n\t- 2\n', '{"a":1,!}', 'line 3'],
  ['- 1\n- [2,\n   3,\n   }\n', '[1,!]', 'line 4'],
  ['a: 1\n---\nb: 2\nc\nd: 3\n', '[{"a":1},{"b":2},!]', 'line 5'],
])('%j keeps what precedes the damage', (text, expected, place) => {
  const { root, fault } = parsed('yaml', text);
  expect([shown(root), firstLine(fault)]).toEqual([expected, expect.stringContaining(place)]);
});

test('a no-break space is named where it stands', () => {
  expect(parsed('yaml', 'a:\u00a0b\nc: 1').fault).toMatch(/line 1, column 3 .*no-break space/);
});

describe('as a guess', () => {
  test.each([
    ['fixed: issue #12 today', /after # would be dropped at line 1/],
    ['a: 1\nb: x #y', /after # would be dropped at line 2/],
    ['a:\n  b: issue #12', /after # would be dropped at line 2/],
    ['step: one\nstep: two', /step repeats/],
    ['---\ntitle: a\n---\n# Heading\nSome text', /prose at line 5/],
    ['code: 007', /007 would become 7/],
    ['by: &co ltd', /&co would be dropped/],
    ['failed: badly\n    at main', /lines would be joined/],
  ])('%j is given up', (text, reason) => {
    expect(parsed('yaml', text, { isGuess: true }).rejection).toMatch(reason);
  });

  test.each(['# a # b\nc: 1\n  # d # e\n', 'a:\n  b: 0644 # mode', 'a: "#1 x #2"\nb: c#3'])(
    '%j stands',
    (text) => {
      expect(parsed('yaml', text, { isGuess: true }).rejection).toBeUndefined();
    },
  );
});

test('agrees with another parser', () => {
  const agrees = (text) => {
    const documents = YAML.parseAllDocuments(text);
    // With too little room for a quoted string, that library writes "undefined" into it.
    fc.pre(documents.every(({ errors }) => errors.length === 0) && !text.includes('undefined'));
    const expected = documents.map((document) => document.toJS());
    expect(parsed('yaml', text).root.value()).toEqual(expected.length > 1 ? expected : expected[0]);
  };
  fc.assert(fc.property(texts, agrees));
});

test('where the pieces are cut changes nothing, in a damaged text either', () => {
  const isSame = (content, length) => {
    const text = content.toString();
    const [whole, cut] = [inPieces(text, Infinity), inPieces(text, length)];
    expect(cut.fault === undefined).toBe(whole.fault === undefined);
    if (whole.fault === undefined) expect(shown(cut.root)).toBe(shown(whole.root));
  };
  const contents = fc.oneof(texts, mutated(texts));
  fc.assert(fc.property(contents, fc.integer({ min: 1, max: 40 }), isSame));
});

test('a list far down is parsed in pieces too', () => {
  const text = `a:\n  b:\n${'  - c: 1\n    d: |\n      e: 2\n'.repeat(1000)}`;
  expect([...parseYaml(text, { isGuess: false }, 1000)].length).toBeGreaterThan(20);
  expect(inPieces(text, 1000).root.value().a.b).toEqual(Array(1000).fill({ c: 1, d: 'e: 2\n' }));
});

test('a large collection is lent as a view, unless it holds itself', () => {
  const items = '- a: 1\n'.repeat(1000);
  const view = parsed('yaml', items).root.lazyValue();
  expect([types.isProxy(view), view.length, view[999]]).toEqual([true, 1000, { a: 1 }]);
  const cycle = parsed('yaml', `&all\n${items}- *all`).root.lazyValue();
  expect(cycle[1000]).toBe(cycle);
});

test('its own JSON is what a walk through its nodes writes', () => {
  const isSame = (text, indent) => {
    const { root } = parsed('yaml', text);
    const walked = writeJson(root, { indent, paint: (_tone, piece) => piece });
    expect([...writeJson(root, { indent })].join('')).toBe([...walked].join(''));
  };
  fc.assert(fc.property(texts, fc.constantFrom(0, 2), isSame));
});
