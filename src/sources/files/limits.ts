import { InputError } from '#core/errors.js';
import { formatBytes } from '#core/text/numbers.js';

const MEGABYTE = 2 ** 20;

/** The input exceeds one of these limits. Detection then tries no other format. */
export class LimitError extends InputError {}

/** The largest input of each format that is parsed in one piece. */
export const MAX_FORMAT_BYTES = {
  json5: 16 * MEGABYTE,
  yaml: 256 * MEGABYTE,
  toml: 64 * MEGABYTE,
  xml: 256 * MEGABYTE,
  html: 64 * MEGABYTE,
  ini: 16 * MEGABYTE,
  env: 16 * MEGABYTE,
  yarn: 64 * MEGABYTE,
  js: 64 * MEGABYTE,
  v8: 128 * MEGABYTE,
};

/** The parsers of YAML, TOML and printed values recurse, so they cannot go as deep as the others. */
export const MAX_RECURSIVE_DEPTH = 500;

/** For each tag, the HTML algorithm looks through all the elements that are open. */
export const MAX_HTML_DEPTH = 2000;

/** The largest size after expanding YAML aliases, or after converting a format to JSON. */
export const MAX_EXPANDED_BYTES = 512 * MEGABYTE;

/** The most that a pipe, or an unpacked or transcoded file, may put in the temporary folder. */
export const MAX_SPOOL_BYTES = 32 * 1024 * MEGABYTE;

/** The longest number in JSON, in characters. */
export const MAX_NUMBER_LENGTH = 100_000;

/** A line that stops being JSON further in than this is damage, and not a text row. */
export const MAX_RETRACTED_BYTES = 16 * MEGABYTE;

/** How many large containers and long strings one index holds. */
export const MAX_INDEX_ENTRIES = 4_000_000;

/** In a larger object a key is only compared with its neighbours, to mark duplicates. */
export const MAX_DUPLICATE_CHECK_BYTES = 4 * MEGABYTE;

/** A larger container, or one that the heap has no room for, becomes a lazy view. */
export const MAX_PLAIN_VALUE_BYTES = 128 * MEGABYTE;

/** `the limit of 16 MB`, for a message. */
export function limitText(bytes: number): string {
  return `the limit of ${formatBytes(bytes, 1024)}`;
}
