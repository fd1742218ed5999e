import { loadBundle } from '#core/runtime/package-files.js';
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
import { readRange } from '../input/bytes.js';

const JSON_SEQUENCE_START = /^\x1e\s*[[{"\dtfn-][^\0]*$/;
/** How much of a log is searched for lines that hold several objects. */
const JOINT_SAMPLE_BYTES = 2 ** 20;

/** Whether carriage returns separate the lines. An editor may have added one line feed at the end. */
function hasBareReturns({ text }: Head): boolean {
  return /\r[^\n]/.test(text) && !text.trimEnd().includes('\n');
}

function splitOfJoinedObjects({ bytes }: Input): Rewrite | undefined {
  const sample = readRange(bytes, 0, JOINT_SAMPLE_BYTES);
  if (!sample.includes('}{"') && !sample.includes('} {"')) return undefined;
  const { ONE_OBJECT_A_LINE } = loadBundle<typeof import('../log/log-bundle.js')>('log');
  const text = sample.toString('latin1');
  return ONE_OBJECT_A_LINE.apply(text) === text ? undefined : ONE_OBJECT_A_LINE;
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
  if ((mayBeJson || isLines) && JSON_SEQUENCE_START.test(head.text)) {
    return WITHOUT_RECORD_SEPARATORS;
  }
  // CSV and the formats that are parsed whole know their own line ends.
  const isReadAsLines = () =>
    isLines || (format === undefined && guessFor(input, options).fallback === 'lines');
  if (hasBareReturns(head) && (format === 'text' || isReadAsLines())) return WITH_LINE_FEEDS;
  const mayBeLog = format === 'log' || (options.interpretsLines && !options.chosen && !isNamedJson);
  const splitting = mayBeLog && (isLines || !format) ? splitOfJoinedObjects(input) : undefined;
  return splitting && isReadAsLines() ? splitting : undefined;
}
