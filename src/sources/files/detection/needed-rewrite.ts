import type { FormatName } from '../formats/formats.js';
import type { Head } from '../input/head.js';
import type { Input } from '../input/input.js';
import {
  WITH_LINE_FEEDS,
  WITHOUT_COLORS,
  WITHOUT_RECORD_SEPARATORS,
  type Rewrite,
} from '../input/rewritten-input.js';
import type { ParseOptions } from '../parse-as.js';
import { isColoredJson } from './guess-format.js';
import { guessFor } from './open-by-content.js';

/** Whether carriage returns part the lines. An editor may have added one line feed at the end. */
function hasBareReturns({ text }: Head): boolean {
  return /\r[^\n]/.test(text) && !text.trimEnd().includes('\n');
}

/** What must be mended before the input can be indexed, if anything. A guess has no `format`. */
export function neededRewrite(
  input: Input,
  head: Head,
  format: FormatName | undefined,
  options: ParseOptions,
): Rewrite | undefined {
  if (options.strict) return undefined;
  const isNamedJson = (format ?? options.named) === 'json';
  const mayBeJson = format === undefined || format === 'json';
  const isLines = format === 'jsonl' || format === 'log';
  if (mayBeJson && isColoredJson(head, isNamedJson)) return WITHOUT_COLORS;
  if ((mayBeJson || isLines) && head.text.startsWith('\x1e')) return WITHOUT_RECORD_SEPARATORS;
  if (!hasBareReturns(head)) return undefined;
  // CSV and the formats that are parsed whole know such line ends themselves.
  const isGuessedLines = format === undefined && guessFor(input, options).fallback === 'lines';
  return isLines || format === 'text' || isGuessedLines ? WITH_LINE_FEEDS : undefined;
}
