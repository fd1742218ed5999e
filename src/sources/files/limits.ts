import { InputError } from '#core/errors.js';
import { formatBytes } from '#core/text/numbers.js';

const MEBIBYTE = 2 ** 20;

/** The input exceeds one of these limits. Detection then tries no other format. */
export class LimitError extends InputError {}

/** The largest input of each format that is parsed in one piece. */
export const MAX_FORMAT_BYTES = {
  json5: 16 * MEBIBYTE,
  yaml: 256 * MEBIBYTE,
  toml: 64 * MEBIBYTE,
  xml: 256 * MEBIBYTE,
  html: 64 * MEBIBYTE,
  ini: 16 * MEBIBYTE,
  env: 16 * MEBIBYTE,
  yarn: 64 * MEBIBYTE,
  js: 64 * MEBIBYTE,
  v8: 128 * MEBIBYTE,
};

/** The parsers of YAML, TOML and printed values recurse, so they cannot go as deep as the others. */
export const MAX_RECURSIVE_DEPTH = 500;

/** For each tag, the HTML algorithm looks through all the elements that are open. */
export const MAX_HTML_DEPTH = 2000;

/** The largest size after expanding YAML aliases, or after converting a format to JSON. */
export const MAX_EXPANDED_BYTES = 512 * MEBIBYTE;

/** The most that a pipe, or an unpacked or transcoded file, may put in the temporary folder. */
export const MAX_SPOOL_BYTES = 32 * 1024 * MEBIBYTE;

/** The longest number in JSON, in characters. */
export const MAX_NUMBER_LENGTH = 100_000;

/** A line that stops being JSON further in than this is damage, and not a text row. */
export const MAX_RETRACTED_BYTES = 16 * MEBIBYTE;

/** How many large containers and long strings one index holds. */
export const MAX_INDEX_ENTRIES = 4_000_000;

/** In a larger object a key is only compared with its neighbours, to mark duplicates. */
export const MAX_DUPLICATE_CHECK_BYTES = 4 * MEBIBYTE;

/** A larger container, or one that the heap has no room for, becomes a lazy view. */
export const MAX_PLAIN_VALUE_BYTES = 128 * MEBIBYTE;

/** `the limit of 16 MiB`, for a message. */
export function limitText(bytes: number): string {
  return `the limit of ${formatBytes(bytes, 1024)}`;
}
