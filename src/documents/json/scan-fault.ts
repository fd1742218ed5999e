import { isAscii } from 'node:buffer';
import { clip } from '../../text/escape.js';
import { groupDigits } from '../../text/numbers.js';
import { describeFault, EXCERPT_REACH, tooDeep, type Place } from '../faults.js';
import { readRange, type Bytes } from '../input/bytes.js';
import { decodeText, isContinuationByte, wholeCharacters } from '../input/utf8.js';
import { LINE_FEED } from './ascii.js';
import { Expect, Fault, Frame, INPUT_BYTES, Slot } from './protocol.js';

const EXCERPT_BYTES = 4 * (EXCERPT_REACH + 2);

function countCharacters(chunk: Buffer): number {
  if (isAscii(chunk)) return chunk.length;
  let count = 0;
  for (let index = 0; index < chunk.length; index++) {
    if (!isContinuationByte(chunk[index]!)) count++;
  }
  return count;
}

/** The scanner counts no lines, so that only a damaged document pays for them. */
function locate(bytes: Bytes, start: number, position: number): Place {
  const buffer = Buffer.allocUnsafe(Math.min(INPUT_BYTES, position));
  let line = 1;
  let lineStart = start;
  let column = 1;
  for (let offset = start; offset < position; offset += buffer.length) {
    const chunk = buffer.subarray(0, position - offset);
    bytes.read(chunk, offset);
    for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) {
      line++;
      lineStart = offset + at + 1;
      column = 1;
    }
    column += countCharacters(chunk.subarray(Math.max(0, lineStart - offset)));
  }
  const before = readRange(bytes, Math.max(lineStart, position - EXCERPT_BYTES), position);
  const after = readRange(bytes, position, position + EXCERPT_BYTES);
  return {
    line,
    column,
    before: decodeText(wholeCharacters(before)),
    after: decodeText(after),
  };
}

function expectation(state: Float64Array): string {
  const frame = Slot.Length + state[Slot.Depth]! * Frame.Length;
  const closer = String.fromCharCode(state[frame + Frame.Closer]!);
  const expectations: Partial<Record<number, string>> = {
    [Expect.FirstKey]: 'a key in double quotes',
    [Expect.Key]: 'a key in double quotes',
    [Expect.Colon]: "':'",
    [Expect.Separator]: `',' or '${closer}'`,
  };
  const isSurplus = state[Slot.Strict] && !state[Slot.Depth] && state[frame + Frame.Count];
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
  const place = locate(bytes, state[Slot.Length + Frame.Start]! + 1, state[Slot.Position]!);
  return describeFault(causeOf(state, place.after), place);
}
