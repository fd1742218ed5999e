import { isUtf8 } from 'node:buffer';

export const STRAY_BYTES_ASSUMPTION = 'assumed Windows-1252 (see --encoding)';

// The characters for 0x80 to 0x9f. Some releases of Node decode Windows-1252 as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

// In bytes read as Latin-1: a well-formed UTF-8 sequence, or else one stray byte.
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;

function fromWindows1252(byte: string): string {
  return WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
}

export function decodeWindows1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, fromWindows1252);
}

/** The byte above ASCII that stands for this character in Windows-1252, if there is one. */
export function windows1252Byte(character: string): number | undefined {
  const code = character.codePointAt(0)!;
  if (code >= 0xa0 && code <= 0xff) return code;
  const index = WINDOWS_1252.indexOf(character);
  return index < 0 ? undefined : 0x80 + index;
}

/**
 * Decodes UTF-8, and each stray byte (one that is not valid UTF-8) as Windows-1252. So no decision
 * about the whole file is needed, whose first byte above ASCII may lie a gigabyte in.
 */
export function decodeText(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  return bytes
    .toString('latin1', start, end)
    .replace(SEQUENCE_OR_STRAY, (found) =>
      found.length > 1 ? Buffer.from(found, 'latin1').toString() : fromWindows1252(found),
    );
}

/** The index of the first byte that is not part of well-formed UTF-8, or -1. */
export function firstStrayByte(bytes: Buffer): number {
  for (const match of bytes.toString('latin1').matchAll(SEQUENCE_OR_STRAY)) {
    if (match[0].length === 1) return match.index;
  }
  return -1;
}

export function isContinuationByte(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The bytes without a character that is cut off at their end. */
export function wholeCharacters(bytes: Buffer): Buffer {
  for (let tail = 1; tail <= Math.min(3, bytes.length); tail++) {
    const byte = bytes[bytes.length - tail]!;
    if (isContinuationByte(byte)) continue;
    const length = Math.clz32(~byte << 24);
    return length > tail ? bytes.subarray(0, -tail) : bytes;
  }
  return bytes;
}

export function byteOrderMarkLength(head: Buffer): number {
  return head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
}
