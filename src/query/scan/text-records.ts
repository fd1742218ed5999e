// Records that are not plain JSON or CSV in their file: a log's lines, and what the scanner declines.
import { withoutColorCodes } from '#sources/files/color-codes.js';
import { ACCESS_KEYS } from '#sources/files/log/access-line.js';
import { ADDED_KEYS, prefixFields, hasOwnLevel } from '#sources/files/log/added-fields.js';
import { fieldsInLine, MAX_LINE_LENGTH, recordInLine } from '#sources/files/log/log-line.js';
import { lineFields } from '#sources/files/log/text-line.js';
import { logLineAsJson, runAsJson } from '#sources/files/records/run-as-json.js';
import type { LineFields } from '#core/tree/node.js';
import type { RecordLayout, RecordRun } from '#core/tree/record-file.js';
import { lineSubject } from '../log-lines.js';
import type { Collector, ScannedRecord } from '../work/collector.js';
import { MAYBE_UNSAFE_INTEGER, parseJson } from './parse-json.js';
import type { Scanner } from './scanner.js';

const ADDED_KEY = new RegExp(`^_*(?:${Object.values(ADDED_KEYS).join('|')})$`);
const RENAMED_KEY = new RegExp(
  `^_+(?:${[...Object.values(ADDED_KEYS), ...ACCESS_KEYS].join('|')})$`,
);
const PREFIX_KEYS = [ADDED_KEYS.prefix, ADDED_KEYS.time, ADDED_KEYS.level, ADDED_KEYS.message];
const MAX_KNOWN_PREFIXES = 1000;

function jsonRecord(json: string): ScannedRecord {
  return { value: () => parseJson(json), source: () => undefined, json: () => json };
}

export function textRecords(layout: RecordLayout, bytes: Buffer, run: RecordRun): ScannedRecord[] {
  return runAsJson(layout, bytes, run).map(jsonRecord);
}

/** The line of a log that the scanner has selected. */
export class LogLine implements ScannedRecord {
  /** Whether the scanner has read its fields. If not, it is parsed here. */
  isScanned = false;
  /** False if a name such as `_time` is wanted, which depends on all of a record's other keys. */
  readonly isScannable: boolean;

  readonly #scanner: Scanner;
  readonly #fields: Collector<unknown>['fields'];
  readonly #wantsWhole: boolean;
  readonly #wantsAdded: boolean;
  readonly #wantedOfPrefix: readonly string[];
  readonly #fieldsOfPrefixes = new Map<string, Partial<Record<string, string>>>();

  constructor(scanner: Scanner, { fields, wantsTopFields }: Collector<unknown>) {
    const addedNames = fields.map(([name]) => String(name)).filter((name) => ADDED_KEY.test(name));
    this.#scanner = scanner;
    this.#fields = fields;
    this.#wantsWhole = wantsTopFields === true || fields.some((field) => field.length === 0);
    this.#wantsAdded = addedNames.length > 0;
    this.#wantedOfPrefix = PREFIX_KEYS.filter((name) => addedNames.includes(name));
    this.isScannable = !fields.some(([name]) => RENAMED_KEY.test(String(name)));
  }

  value(): unknown {
    if (!this.isScanned) return this.#parsed(this.#scanner.line());
    const record = this.#scanner.value() as Record<string, unknown>;
    if (record.level !== undefined && this.#hasOwnLevel()) {
      return this.#parsed(this.#scanner.line());
    }
    for (const name of this.#wantedOfPrefix) {
      if (record[name] === undefined) record[name] = this.#fieldsOfPrefix()[name];
    }
    return record;
  }

  source(): undefined {
    return undefined;
  }

  json(): string {
    return logLineAsJson(this.#scanner.line());
  }

  lineFields(): LineFields | undefined {
    const line = this.#scanner.line();
    return line.length > MAX_LINE_LENGTH ? undefined : lineFields(withoutColorCodes(line));
  }

  /** The prefix's level then wins over the one that the scanner has found. */
  #hasOwnLevel(): boolean {
    const prefix = this.#scanner.prefix();
    return prefix !== '' && hasOwnLevel(withoutColorCodes(prefix));
  }

  #fieldsOfPrefix(): Partial<Record<string, string>> {
    const known = this.#fieldsOfPrefixes;
    const prefix = this.#scanner.prefix();
    let fields = known.get(prefix);
    if (fields) return fields;
    fields = Object.fromEntries(prefixFields(withoutColorCodes(prefix), () => false));
    if (known.size >= MAX_KNOWN_PREFIXES) known.clear();
    // A prefix with a time in it does not come again.
    if (fields.time === undefined) known.set(prefix, fields);
    return fields;
  }

  #parsed(written: string): unknown {
    if (written.length > MAX_LINE_LENGTH) return written;
    const line = withoutColorCodes(written);
    const isQuick = !this.#wantsWhole && line.includes('{') && !MAYBE_UNSAFE_INTEGER.test(line);
    const record = isQuick ? fieldsInLine(line, this.#wantsAdded) : undefined;
    if (record) return record;
    const json = recordInLine(line);
    return json ? parseJson(json) : lineSubject(line, () => lineFields(line), this.#fields);
  }
}
