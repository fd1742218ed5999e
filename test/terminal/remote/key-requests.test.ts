import { afterEach, expect, test, vi } from 'vitest';
import { useKeyMeanings } from '#terminal/key-meanings.js';
import { KeyRequests } from '#terminal/remote/key-requests.js';
import { isToScreen } from '#terminal/remote/validate.js';
import { defaultMeaningOf } from '#viewer/commands/default-keys.js';

useKeyMeanings(defaultMeaningOf);
afterEach(() => vi.restoreAllMocks());

const SERVICES = ['copy', 'pager', 'editor', 'suspend'];

function after(keys, isAtPrompt = false) {
  const requests = new KeyRequests();
  requests.noteFrame({ caret: isAtPrompt ? { column: 0, row: 0 } : undefined });
  requests.noteInput(Buffer.from(keys));
  return requests;
}

const granted = (keys, isAtPrompt?) =>
  SERVICES.filter((each) => after(keys, isAtPrompt).take(each));

test.each([
  ['', []],
  ['12j\x1b[B\x1b[<0;1;1M\x1b[200~yyv\x1b[201~', []],
  ['y', []],
  ['ypj', ['copy']],
  ['p', ['pager']],
  ['yyv', ['copy', 'editor']],
  ['\x1a', ['suspend']],
  ['Y', SERVICES],
  ['\x10save', []],
  ['\x10save\x03\r', []],
  ['\x10copy\r', SERVICES],
])('%j asks for %j', (keys, services) => {
  expect(granted(keys)).toEqual(services);
});

test('text at a prompt asks for nothing, but the keys after it do', () => {
  expect(granted('very Yappy\r', true)).toEqual([]);
  expect(granted('a\x1a\rv', true)).toEqual(['editor', 'suspend']);
});

test('a key is good once, however long the work takes, but not long after other keys', () => {
  const [waiting, movedOn] = [after('yy'), after('yy')];
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
  movedOn.noteInput(Buffer.from('j'));
  expect([waiting, waiting, movedOn].map((each) => each.take('copy'))).toEqual([
    true,
    false,
    false,
  ]);
});

test("a frame with no prompt shows that the finder's key did something else", () => {
  const requests = after('\x10');
  requests.noteFrame({});
  requests.noteInput(Buffer.from('yy'));
  expect(requests.take('copy')).toBe(true);
});

test('Esc alone closes the finder', () => {
  const requests = after('\x10\x1b');
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 500);
  requests.noteInput(Buffer.from('v'));
  expect(requests.take('editor')).toBe(true);
});

test.each([
  [undefined, true],
  [{ column: 0, row: 3 }, true],
  [{ column: '1H\x1b]0;', row: 3 }, false],
  [{ column: 1, row: -1 }, false],
])('a frame with the caret %j is valid: %s', (caret, isValid) => {
  expect(isToScreen({ type: 'frame', lines: [], caret })).toBe(isValid);
});
