// Records that the scanner cannot take from their bytes.
import { withoutColorCodes } from '#sources/files/color-codes.js';
import { fieldsInLine } from '#sources/files/log/log-line.js';
import { ADDED_KEYS } from '#sources/files/log/added-fields.js';
import { logLineAsJson, runAsJson, valuesAndLines } from '#sources/files/records/run-as-json.js';
import type { RecordLayout, RecordRun } from '#core/tree/record-file.js';
import type { Collector, ScannedRecord } from '../work/collector.js';
import { MAYBE_UNSAFE_INTEGER, parseJson } from './parse-json.js';

const ADDED_KEY = new RegExp(`^_*(?:${Object.values(ADDED_KEYS).join('|')})$`);

function jsonRecord(json: string): ScannedRecord {
  return { value: () => parseJson(json), source: () => undefined, json: () => json };
}

function logLineReader({ fields, wantsTopFields }: Collector<unknown>) {
  const wantsWhole = wantsTopFields === true || fields.some((field) => field.length === 0);
  const wantsAdded = fields.some(([name]) => ADDED_KEY.test(String(name)));
  function valueOf(line: string): unknown {
    const plain = withoutColorCodes(line);
    const isQuick = !wantsWhole && !MAYBE_UNSAFE_INTEGER.test(plain);
    return (
      (isQuick ? fieldsInLine(plain, wantsAdded) : undefined) ?? parseJson(logLineAsJson(line))
    );
  }
  return (line: string): ScannedRecord => ({
    value: () => valueOf(line),
    source: () => undefined,
    json: () => logLineAsJson(line),
  });
}

export function textRecords(
  layout: RecordLayout,
  bytes: Buffer,
  run: RecordRun,
  collector: Collector<unknown>,
): ScannedRecord[] {
  if (layout.kind !== 'log') return runAsJson(layout, bytes, run).map(jsonRecord);
  const lineRecord = logLineReader(collector);
  return valuesAndLines(bytes, run, (text, isLine) => (isLine ? lineRecord : jsonRecord)(text));
}
