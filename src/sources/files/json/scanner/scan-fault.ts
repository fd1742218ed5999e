import { clip } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { describeFault, tooDeep } from '../../faults.js';
import type { Bytes } from '../../input/bytes.js';
import { placeInBytes } from '../../place-in-bytes.js';
import { Expect, Fault, Level, Slot } from './protocol.js';

function expectation(state: Float64Array): string {
  const level = Slot.Length + state[Slot.Depth]! * Level.Length;
  const closer = String.fromCharCode(state[level + Level.Closer]!);
  const expectations: Partial<Record<number, string>> = {
    [Expect.FirstKey]: 'a key in double quotes',
    [Expect.Key]: 'a key in double quotes',
    [Expect.Colon]: "':'",
    [Expect.Separator]: `',' or '${closer}'`,
  };
  const isSurplus = state[Slot.Strict] && !state[Slot.Depth] && state[level + Level.Count];
  return expectations[state[Slot.Expect]!] ?? (isSurplus ? 'the end of the input' : 'a value');
}

function causeInString(after: string): string {
  if (/^(?:\\(?:u[\da-f]{0,3})?)?$/i.test(after)) return 'unexpected end of input in a string';
  if (after.startsWith('\\')) return 'invalid escape in a string';
  return /^[\r\n]/.test(after) ? 'line break in a string' : 'control character in a string';
}

function causeOf(state: Float64Array, after: string): string {
  const fault: Fault = state[Slot.Fault]!;
  const expect: Expect = state[Slot.Expect]!;
  if (fault === Fault.NotUtf8) return 'invalid UTF-8';
  if (fault === Fault.TooDeep) return tooDeep(state[Slot.MaxDepth]!);
  if (fault === Fault.NumberTooLong) {
    const limit = groupDigits(state[Slot.MaxNumberLength]!);
    return `a number or word longer than the limit of ${limit} characters`;
  }
  if (expect === Expect.RestOfKey || expect === Expect.RestOfString) return causeInString(after);
  if (expect === Expect.RestOfBlockComment) return 'unexpected end of input in a comment';
  if (after === '') return `unexpected end of input, expected ${expectation(state)}`;
  if (after.startsWith('\ufeff')) return 'unexpected byte-order mark';
  const [found] = /^[\w.+-]+|^./su.exec(after)!;
  return `expected ${expectation(state)} but found '${clip(found, 20)}'`;
}

export function describeScanFault(bytes: Bytes, state: Float64Array): string {
  const place = placeInBytes(bytes, state[Slot.Length + Level.Start]! + 1, state[Slot.Position]!);
  return describeFault(causeOf(state, place.after), place);
}
