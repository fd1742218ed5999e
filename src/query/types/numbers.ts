import { parseWrittenNumber, type DecimalMark } from '#core/text/written-numbers.js';
import { ZERO, DOT, MINUS } from '#sources/files/json/ascii.js';
import { numberValue } from '#sources/files/numbers.js';

/** A double holds any 15 digits exactly, so one division by a power of ten rounds correctly. */
const MAX_PLAIN_LENGTH = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_PLAIN_LENGTH }, (_, power) => Number(`1e${power}`));

/** A shortcut for most cells, which are short and have only digits, a minus and a decimal mark. */
export function plainNumber(text: string, mark: DecimalMark): number | undefined {
  const { length } = text;
  if (length > MAX_PLAIN_LENGTH) return undefined;
  const first = text[0] === '-' ? 1 : 0;
  let value = 0;
  let markAt = -1;
  for (let at = first; at < length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (markAt < 0 && at > first && text[at] === mark) markAt = at;
    else return undefined;
  }
  if (length === first || markAt === length - 1) return undefined;
  if (markAt >= 0) value /= POWERS_OF_TEN[length - 1 - markAt]!;
  return first === 1 ? -value : value;
}

export function readNumber(text: string, mark: DecimalMark): number | bigint | undefined {
  const plain = plainNumber(text, mark);
  if (plain !== undefined) return plain;
  const written = parseWrittenNumber(text, mark);
  return written && numberValue(written.digits);
}

/** Like `plainNumber` with a point, for bytes. It takes no leading zero, which may mean a code. */
export function plainNumberIn(bytes: Uint8Array, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end - start > MAX_PLAIN_LENGTH || first === end) return undefined;
  if (bytes[first] === ZERO && first + 1 < end && bytes[first + 1] !== DOT) return undefined;
  let value = 0;
  let pointAt = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (pointAt < 0 && at > first && at < end - 1 && bytes[at] === DOT) pointAt = at;
    else return undefined;
  }
  if (pointAt >= 0) value /= POWERS_OF_TEN[end - 1 - pointAt]!;
  return first > start ? -value : value;
}
