import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { nodesBehindViews } from '#core/tree/nodes.js';
import { effort } from '../../support/seed.js';
import { json, largeJson, mutated, text } from './arbitraries.js';
import { childrenOf, printed, rootOf, shown } from './support.js';

const rowsOf = (node) => childrenOf(node).reduce((rows, child) => rows + rowsOf(child), 1);
const seek = (node, needle, from = 0, direction = 1, ignoreCase = false) =>
  finish(node.children.seek({ texts: [needle].flat(), ignoreCase }, from, direction));

describe('exactness', () => {
  test('numbers, key order and escapes stay as written', () => {
    const written = '{"b":9223372036854775807,"0":1.0,"a":[1e999,-0,"\\ud800\\u0000\\u00e9"]}';
    expect(printed(rootOf(written), 0)).toBe(written);
    expect(rootOf(written).value()).toEqual({
      b: 9223372036854775807n,
      0: 1,
      a: [Infinity, -0, '\ud800\0é'],
    });
  });

  test.each(['[9007199254740993]', '[0, -9007199254740993]', '{"a":9007199254740993}'])(
    'the least integer that a double cannot hold is exact in %s',
    (written) => {
      const last = Object.values(rootOf(written).value() as object).at(-1);
      expect(last).toBe(BigInt(/-?\d{16}/.exec(written)![0]));
    },
  );

  test('what a terminal would act on is printed escaped', () => {
    expect(printed(rootOf('["\x9b\x7f\u202eé"]'), 0)).toBe('["\\u009b\\u007f\\u202eé"]');
    expect(printed(rootOf('"\x9b"'))).toBe('"\\u009b"');
  });

  test('comments and trailing commas go, NaN stays', () => {
    const root = rootOf('/* ] */ {"a" /**/ : [NaN, -Infinity, /* " **/ ], // }\n "b": {},}');
    expect(shown(root)).toBe('{"a":[NaN,-Infinity],"b":{}}');
    expect(printed(root, 0)).toBe('{"a":[NaN,-Infinity],"b":{}}');
    expect(root.value()).toEqual({ a: [NaN, -Infinity], b: {} });
    expect(root.children.rowsBefore(2)).toBe(4);
  });

  test('duplicate keys are all shown and marked, however far apart', () => {
    const filler = Array.from({ length: 9000 }, (_, index) => `"k${index}":0`);
    const root = rootOf(`{"a":1,${filler},"\\u0061":2}`);
    const marked = childrenOf(root).filter(({ note }) => note === 'duplicate key');
    expect(marked.map(shown)).toEqual(['1', '2']);
    expect(finish(root.children.find('a'))).toBe(9001);
    expect(finish(root.children.find('k4500'))).toBe(4501);
    expect(finish(root.children.find('k'))).toBe(-1);
  });

  test.each(['1', '12345678901234567890'])('__proto__ is a key like any other', (number) => {
    const value = rootOf(`{"__proto__":{"a":${number}}}`).value();
    expect(Object.keys(value)).toEqual(['__proto__']);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  test('a long string is read by its head, or in whole characters', () => {
    const node = rootOf(`"${'é\\ud83d\\ude00😀\\\\u'.repeat(30_000)}"`);
    const expected = 'é😀😀\\u'.repeat(30_000);
    expect(node.text(100).length).toBeGreaterThan(100);
    expect(node.text(100).length).toBeLessThan(400);
    expect(expected.startsWith(node.text(100))).toBe(true);
    const chunks = [...node.textChunks()];
    expect(chunks.length).toBeGreaterThan(1);
    expect(chunks.map((chunk) => Buffer.from(chunk).toString()).join('')).toBe(expected);
  });
});

test('rowsBefore agrees with counting, with damage too', () => {
  const check = (node) => {
    let rows = 0;
    for (const [index, child] of childrenOf(node).entries()) {
      if (node.children.rowsBefore(index) !== rows) throw new Error(`wrong rows before ${index}`);
      rows += rowsOf(child);
      check(child);
    }
    if (node.children && node.children.rowsBefore(node.children.count) !== rows) {
      throw new Error('wrong total');
    }
  };
  const agrees = (bytes, linesUntilText) => {
    expect(() => check(rootOf(bytes, { linesUntilText }))).not.toThrow();
  };
  fc.assert(fc.property(mutated(fc.oneof(json, largeJson)), fc.constantFrom(0, 2), agrees), {
    numRuns: 80 * effort,
  });
});

describe('seek', () => {
  const holds = (node, pattern) =>
    pattern.test(node.key.name ?? '') ||
    pattern.test(node.text()) ||
    childrenOf(node).some((child) => holds(child, pattern));

  test('never skips a match, in either direction', () => {
    const needles = text.map((all) => [...all].slice(0, 2).join('')).filter(Boolean);
    const items = fc.array(
      fc.oneof({ arbitrary: json, weight: 15 }, { arbitrary: largeJson, weight: 1 }),
    );
    const agrees = (all, needle, ignoreCase) => {
      const root = rootOf(`[${all}]`);
      const source = [...needle].map((each) => `\\u{${each.codePointAt(0).toString(16)}}`).join('');
      const pattern = new RegExp(source, ignoreCase ? 'iu' : 'u');
      for (const [index, child] of childrenOf(root).entries()) {
        if (!holds(child, pattern)) continue;
        expect(seek(root, needle, index, 1, ignoreCase)).toBe(index);
        expect(seek(root, needle, index, -1, ignoreCase)).toBe(index);
      }
    };
    fc.assert(fc.property(items, needles, fc.boolean(), agrees), { numRuns: 150 * effort });
  });

  test.each([
    ['é', '\\u00E9', false],
    ['a/b', '\\u0061\\/b', false],
    ['😀', '\\uD83D\\ude00', false],
    ['say "x"\n', 'say \\"x\\u0022\\n', false],
    ['σοφός', 'ΣΟΦ\\u038cΣ', true],
    ['k', '\u212a', true],
    ['𐐨', '𐐀', true],
    ['\\'.repeat(40), '\\\\'.repeat(40), false],
  ])('finds %j written as %s', (needle, written, ignoreCase) => {
    expect(seek(rootOf(`[0,"${written}",1]`), needle, 0, 1, ignoreCase)).toBe(1);
  });

  test('finds a character that is saved in Windows-1252', () => {
    expect(seek(rootOf(Buffer.from('[0,"5 \x80 caf\xe9"]', 'latin1')), '€ café')).toBe(1);
  });

  test('skips what has no match, again and again, wherever the chunks end', () => {
    const hits = [0, 1, 127, 128, 9_999, 32_717, 32_718, 150_000, 199_999];
    const items = Array.from({ length: 200_000 }, (_, at) =>
      hits.includes(at) ? 'needl' : 'straw',
    );
    const root = rootOf(JSON.stringify(items));
    for (const direction of [1, -1, 1]) {
      const found = [];
      let at = seek(root, 'needl', direction === 1 ? 0 : items.length - 1, direction);
      for (; at >= 0; at = seek(root, 'needl', at + direction, direction)) found.push(at);
      expect(found).toEqual(direction === 1 ? hits : hits.toReversed());
    }
    expect(seek(root, 'NEEDL')).toBe(-1);
  });

  test('finds a match that lies across the end of a chunk, at any offset', () => {
    // The first chunks are 1 KB and 4 KB long, counted from where the search begins.
    for (let length = 1000; length < 1030; length++) {
      for (const padding of ['x'.repeat(length), 'x'.repeat(length + 4096)]) {
        const root = rootOf(`["${padding}","needle in hay","${padding}"]`);
        // What an earlier search left in the matcher's input must not complete the match.
        seek(rootOf(`["${'y'.repeat(8000)}"]`), 'z');
        expect([seek(root, 'needle in hay'), seek(root, 'needle in hay', 2, -1)]).toEqual([1, 1]);
      }
    }
  });

  test('steps over colour codes inside a match, and stops at no other', () => {
    const codes = ['\x1b[m', '\x1b[1;31m\x1b[K', `\x1b[${'1;'.repeat(400)}m`];
    for (const word of ['needle', 'ёжики']) {
      for (const [at, code] of [1, 2, 3, 4].flatMap((at) =>
        codes.map((code) => [at, code] as const),
      )) {
        const lines = ['no\x1b[0m hay\x1b[1m', word.slice(0, at) + code + word.slice(at)];
        const roots = [
          rootOf(JSON.stringify(lines)),
          rootOf(lines.join('\n'), { linesUntilText: 0 }),
        ];
        expect(roots.map((root) => seek(root, [word, '\x1b[']))).toEqual([1, 1]);
        expect(roots.map((root) => seek(root, word))).toEqual([-1, -1]);
      }
    }
  });

  test('takes more texts than one pass holds', () => {
    const texts = Array.from({ length: 20 }, (_, at) => `word ${at}.`);
    const root = rootOf(JSON.stringify(['none', 'word 19.', 'word 0.']));
    expect([seek(root, texts), seek(root, texts, 2), seek(root, texts, 0, -1)]).toEqual([1, 2, -1]);
  });

  test('stops at the nearest of several texts, in either direction', () => {
    const words = { 3: 'warn', 4: 'error', 5: 'warn', 30_000: 'error', 30_001: 'warn' };
    const root = rootOf(JSON.stringify(Array.from({ length: 40_000 }, (_, at) => words[at] ?? 0)));
    const texts = ['error', 'absent', 'warn'];
    const forwards = [0, 4, 5, 6, 30_001, 30_002].map((from) => seek(root, texts, from));
    expect(forwards).toEqual([3, 4, 5, 30_000, 30_001, -1]);
    const backwards = [39_999, 30_000, 29_999, 4, 3, 2].map((from) => seek(root, texts, from, -1));
    expect(backwards).toEqual([30_001, 30_000, 5, 4, 3, -1]);
  });

  test('offers the way to the damage, whose text is not in the file', () => {
    expect(seek(rootOf('[1,2,[3,'), 'unexpected')).toBe(2);
  });
});

describe('lazy views', () => {
  const view = () => rootOf('[{"id":1,"tags":["a"]},{"id":9007199254740993},3]').lazyValue();

  test('behave as arrays and objects', () => {
    const list = view();
    expect(Array.isArray(list)).toBe(true);
    expect(list.length).toBe(3);
    expect(list.map((item) => item.id)).toEqual([1, 9007199254740993n, undefined]);
    expect(JSON.stringify(list[0])).toBe('{"id":1,"tags":["a"]}');
    expect(Object.keys(list)).toEqual(['0', '1', '2']);
    expect(['tags' in list[0], 'tags' in list[1], list.indexOf(list[1])]).toEqual([true, false, 1]);
  });

  test('lead back to their nodes', () => {
    expect(shown(nodesBehindViews.get(view()[1]))).toBe('{"id":9007199254740993}');
  });

  test('refuse changes', () => {
    expect(() => view().reverse()).toThrow(/read-only/);
    expect(() => delete view()[0].id).toThrow(/read-only/);
  });
});
