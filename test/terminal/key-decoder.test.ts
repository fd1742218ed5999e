import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyDecoder } from '#terminal/keyboard/key-decoder.js';

function decode(...chunks) {
  const decoder = new KeyDecoder();
  return [...chunks.flatMap((chunk) => decoder.push(Buffer.from(chunk))), ...decoder.flush()];
}

const KNOWN = [
  ['j', 'j'],
  ['界', '界'],
  ['🔮', '🔮'],
  [' ', 'space'],
  ['\r', 'enter'],
  ['\x03', 'ctrl+c'],
  ['\x7f', 'backspace'],
  ['\x1b[A', 'up'],
  ['\x1bOB', 'down'],
  ['\x1b[1;2A', 'shift+up'],
  ['\x1b[1;5C', 'ctrl+right'],
  ['\x1b[6~', 'pagedown'],
  ['\x1b[Z', 'shift+tab'],
  ['\x1bw', 'alt+w'],
  ['\x1b[7$', 'shift+home'],
  ['\x1b[6^', 'ctrl+pagedown'],
  ['\x1b[c', 'shift+right'],
  ['\x1b[11~', 'f1'],
];
const UNKNOWN = [
  '\x1b[?1;2c',
  '\x1b[99~',
  '\x1b[?2026;2$y',
  '\x1b[I',
  '\x1b[12;40R',
  '\x1b]11;rgb:0/0/0\x07',
  '\x1bP>|xterm\x1b\\',
  '\x1b[Mqqq',
  '\x1b[<0;1;1m',
  '\x00',
];

test('keys count and unknown sequences do not, wherever the chunks are cut', () => {
  const piece = fc.constantFrom(...KNOWN, ...UNKNOWN.map((bytes) => [bytes]));
  fc.assert(
    fc.property(fc.array(piece), fc.array(fc.nat(40)), (pieces, cuts) => {
      const bytes = Buffer.from(pieces.map(([each]) => each).join(''));
      const edges = [0, ...cuts.sort((a, b) => a - b), Infinity];
      const chunks = edges.slice(1).map((end, index) => bytes.subarray(edges[index], end));
      expect(decode(...chunks).map(({ key }) => key)).toEqual(
        pieces.flatMap(([, key]) => key ?? []),
      );
    }),
  );
});

test('a lone Esc is a key only once nothing has followed', () => {
  const decoder = new KeyDecoder();
  expect(decoder.push(Buffer.from('\x1b'))).toEqual([]);
  expect(decoder.flush()).toEqual([{ type: 'key', key: 'escape' }]);
  expect(decode('\x1b\x1b[A').map(({ key }) => key)).toEqual(['escape', 'up']);
});

test('a paste that has stalled is waited for longer than a key', () => {
  const waitAfter = (text) => {
    const decoder = new KeyDecoder();
    decoder.push(Buffer.from(text));
    return decoder.flushDueIn;
  };
  expect(waitAfter('\x1b[200~first half')).toBeGreaterThan(5000);
  expect(waitAfter('\x1b[2')).toBeLessThanOrEqual(1000);
});

test('a paste is text, whatever it holds, and a mouse report is no text', () => {
  expect(decode('\x1b[200~q\r\x1b[', 'A\x1b[201', '~\x1b[<64;3;9M')).toEqual([
    { type: 'paste', text: 'q\r\x1b[A' },
    { type: 'mouse', action: 'wheel-up', x: 2, y: 8 },
  ]);
});

test('after any bytes at all, the next key is understood', () => {
  const fragment = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('\x1b', '[', 'O', '<', ';', '200~', ']1', 'M'),
  );
  fc.assert(
    fc.property(fc.array(fragment), (fragments) => {
      const decoder = new KeyDecoder();
      const events = [
        ...fragments.flatMap((each) => decoder.push(Buffer.from(each))),
        ...decoder.flush(),
      ];
      for (const { key = '' } of events) expect(key).not.toMatch(/[\x00-\x1f]/);
      expect(decoder.push(Buffer.from('q')).at(-1)).toEqual({ type: 'key', key: 'q' });
    }),
  );
});
