// Turns a needle into the pattern that assembly/matcher.ts describes.

import type { Needle } from '#core/tree/node.js';
import { COLOR_CODE_START } from '../color-codes.js';
import { windows1252Byte } from '../input/utf8.js';
import { BACKSLASH, ESCAPE } from './ascii.js';
import { FILTER_WIDTH, MAX_CODE_BYTES } from './scanner/protocol.js';

/** Only the start of a needle is searched for. The viewer checks each match anyway. */
const MAX_CHARACTERS = 32;
/** A backslash has spellings that begin alike, so each one doubles the work of a failing match. */
const MAX_BACKSLASHES = 4;

/** The most bytes that a match can have: each character as two `\u` escapes, and colour codes. */
export const MAX_MATCH_BYTES = MAX_CHARACTERS * 12 + 2 * MAX_CODE_BYTES;

/** More would not fit the matcher's memory, and would let too much through its filter. */
const MAX_TEXTS_PER_PASS = 6;

/** One compiled pattern for each pass of the matcher over the bytes. */
export type BytePattern = readonly Uint8Array[];

/** For each byte of one way to write a character, the two values that it may have. */
type Spelling = (readonly [number, number])[];

let casedCharacters: string | undefined;

/** Includes the odd ones, such as the Kelvin sign for `k` and the final sigma. */
function casesOf(character: string): Set<string> {
  casedCharacters ??= Array.from({ length: 0x2200 }, (_, code) => String.fromCharCode(code))
    .join('')
    .replace(/\P{Changes_When_Casemapped}/gu, '');
  const alike = new RegExp(`\\u{${character.codePointAt(0)!.toString(16)}}`, 'giu');
  const mapped = [character.toLowerCase(), character.toUpperCase()];
  const single = mapped.filter((text) => [...text].length === 1);
  return new Set([character, ...single, ...(casedCharacters.match(alike) ?? [])]);
}

function literally(bytes: Iterable<number>): Spelling {
  return Array.from(bytes, (byte) => [byte, byte]);
}

function unicodeEscape(unit: string): Spelling {
  const digits = [...unit.charCodeAt(0).toString(16).padStart(4, '0')];
  const eitherCase = (digit: string) =>
    [digit.charCodeAt(0), digit.toUpperCase().charCodeAt(0)] as const;
  return [...literally(Buffer.from('\\u')), ...digits.map(eitherCase)];
}

function spellingsOf(character: string): Spelling[] {
  const spellings = [literally(Buffer.from(character)), character.split('').flatMap(unicodeEscape)];
  const short = character === '/' ? '\\/' : JSON.stringify(character).slice(1, -1);
  if (/^\\.$/.test(short)) spellings.push(literally(Buffer.from(short)));
  const legacy = windows1252Byte(character);
  if (legacy !== undefined) spellings.push(literally([legacy]));
  return spellings;
}

/** All possible first `FILTER_WIDTH` bytes of a match. `codes` may follow any character. */
function prefixesOf(characters: Spelling[][], codes: Spelling[], soFar: Spelling = []): Spelling[] {
  const [first, ...rest] = characters;
  if (!first || soFar.length >= FILTER_WIDTH) return [soFar.slice(0, FILTER_WIDTH)];
  const interrupted =
    soFar.length === 0 ? [] : codes.map((code) => [...soFar, ...code].slice(0, FILTER_WIDTH));
  const continued = first.flatMap((spelling) => prefixesOf(rest, codes, [...soFar, ...spelling]));
  return [...interrupted, ...continued];
}

/** Prefixes that share a filter bit cause false positives, so dissimilar ones get other bits. */
function filterBit(prefix: Spelling): number {
  const odd = prefix.findIndex(([byte]) => byte === BACKSLASH || byte === ESCAPE || byte >= 0x80);
  if (odd < 0) return 1;
  return prefix[odd]![0] < 0x80 ? 2 << odd : 32 << Math.min(odd, 2);
}

function filterFor(texts: Spelling[][][], allowsCodes: boolean): Uint8Array {
  const codeStarts = allowsCodes ? [COLOR_CODE_START, '\\u001'] : [];
  const codes = codeStarts.map((start) => literally(Buffer.from(start)));
  const filter = new Uint8Array(FILTER_WIDTH * 32);
  const anyByte = Array.from({ length: 16 }, (_, half) => half * 0x11);
  for (const prefix of texts.flatMap((characters) => prefixesOf(characters, codes))) {
    const bit = filterBit(prefix);
    for (let position = 0; position < FILTER_WIDTH; position++) {
      for (const byte of prefix[position] ?? anyByte) {
        filter[position * 32 + (byte & 15)]! |= bit;
        filter[position * 32 + 16 + (byte >> 4)]! |= bit;
      }
    }
  }
  return filter;
}

/** The spellings of each character. */
function spell(text: string, ignoreCase: boolean): Spelling[][] {
  // Half of a surrogate pair has no bytes of its own, so the needle ends before one.
  const [whole = ''] = text.split(/[\ud800-\udfff]/u, 1);
  const head = [...whole.split('\\', MAX_BACKSLASHES + 1).join('\\')].slice(0, MAX_CHARACTERS);
  return head.map((character) =>
    [...(ignoreCase ? casesOf(character) : [character])].flatMap(spellingsOf),
  );
}

/** Each item preceded by its 16-bit size, and a size of zero at the end. */
function sizedList(items: number[][]): number[] {
  const withSize = (bytes: number[]) => [
    (bytes.length + 2) & 0xff,
    (bytes.length + 2) >> 8,
    ...bytes,
  ];
  return [...items.flatMap(withSize), 0, 0];
}

/**
 * If the needle has other texts, `COLOR_CODE_START` means "allow colour codes inside them". To
 * match the code itself would be to match every line of a coloured log.
 */
function compile({ texts: all, ignoreCase }: Needle): BytePattern {
  const others = all.filter((text) => text !== COLOR_CODE_START);
  const texts = others.length > 0 ? others : all;
  const allowsCodes = texts.length < all.length;
  const characterBytes = (spellings: Spelling[]) =>
    spellings.flatMap((spelling) => [spelling.length, ...spelling.flat()]);
  const passes: Uint8Array[] = [];
  for (let first = 0; first < texts.length; first += MAX_TEXTS_PER_PASS) {
    const spelled = texts
      .slice(first, first + MAX_TEXTS_PER_PASS)
      .map((text) => spell(text, ignoreCase));
    const tables = spelled.map((characters) => sizedList(characters.map(characterBytes)));
    passes.push(
      Uint8Array.from([
        ...filterFor(spelled, allowsCodes),
        Number(allowsCodes),
        ...sizedList(tables),
      ]),
    );
  }
  return passes;
}

function isSameNeedle(a: Needle, b: Needle): boolean {
  if (a.ignoreCase !== b.ignoreCase || a.texts.length !== b.texts.length) return false;
  return a.texts.every((text, index) => text === b.texts[index]);
}

let last: { needle: Needle; pattern: BytePattern } | undefined;

/** Caches the last pattern, since `ByteSearch` recognises a repeated search by its identity. */
export function patternFor(needle: Needle): BytePattern {
  if (!last || !isSameNeedle(last.needle, needle)) {
    last = { needle, pattern: compile(needle) };
  }
  return last.pattern;
}

export function patternForKey(name: string): BytePattern {
  return patternFor({ texts: [`"${name}"`], ignoreCase: false });
}
