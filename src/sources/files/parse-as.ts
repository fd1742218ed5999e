// Reads an input in a given format, as far as the first screen needs.

import { InputError } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type { CsvOptions } from './csv/find-layout.js';
import { holdsOnlyError } from './faults.js';
import type { ValueNodeMaker } from './formats/format.js';
import { isWholeFormat, type FormatName } from './formats/formats.js';
import { parseWhole } from './formats/parse-whole.js';
import { awaitBytes, HEAD_BYTES } from './input/head.js';
import type { Input } from './input/input.js';
import { ParsedJson, type JsonOptions } from './json/parsed-json.js';
import type { ParsedInput } from './parsed-input.js';

export class EmptyInput extends InputError {
  constructor() {
    super('is empty');
  }
}

export interface ParseOptions extends CsvOptions {
  /** Absent for standard input. */
  readonly path: string | undefined;
  /** The format from `--format`, and the one that the file's name implies. */
  readonly chosen: FormatName | undefined;
  readonly named: FormatName | undefined;
  readonly strict: boolean;
  /** Whether text that could be plain lines may be read as a log, settings or printed values. */
  readonly interpretsLines: boolean;
  /** Whether the input is made by `--merge`, and can be made again although it has no path. */
  readonly isMerged?: boolean;
  readonly valueNode: ValueNodeMaker;
}

const records = () => loadBundle<typeof import('./records/records-bundle.js')>('records');

async function throwIfOnlyError<Kind extends ParsedInput>(parsed: Kind): Promise<Kind> {
  if (parsed.fault === undefined || !holdsOnlyError(parsed.root)) return parsed;
  await parsed.close?.();
  throw new InputError(parsed.fault);
}

export async function parseJson(input: Input, options: JsonOptions): Promise<ParsedJson> {
  const parsed = new ParsedJson(input, options);
  while (!parsed.hasRoot && parsed.progress) await parsed.progressed();
  if (parsed.hasRoot) return throwIfOnlyError(parsed);
  await parsed.close();
  throw parsed.fault === undefined ? new EmptyInput() : new InputError(parsed.fault);
}

export async function parseCsv(
  input: Input,
  options: ParseOptions,
  format: 'csv' | 'tsv' | 'guess',
) {
  await awaitBytes(input, HEAD_BYTES);
  const defaultDelimiter = format === 'tsv' ? '\t' : ',';
  const csvOptions = { ...options, defaultDelimiter, isGuess: format === 'guess' };
  return throwIfOnlyError(await records().readCsv(input, csvOptions));
}

export function parseAs(
  input: Input,
  format: FormatName,
  options: ParseOptions,
): ParsedInput | Promise<ParsedInput> {
  if (isWholeFormat(format)) return parseWhole(input, format, options);
  if (format === 'text') return records().readText(input);
  if (format === 'csv' || format === 'tsv') return parseCsv(input, options, format);
  const { chosen, strict, interpretsLines, isMerged } = options;
  const isLog = format === 'log' || (interpretsLines && chosen === undefined && !strict);
  return parseJson(input, { linesUntilText: format === 'json' ? 2 : 0, strict, isLog, isMerged });
}
