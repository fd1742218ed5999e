// A log's line of text is a string, but a query can also name its time, level, prefix and message.
import type { LineFields } from '#core/tree/node.js';
import { LINE_FIELD_NAMES } from '#sources/files/log/text-line.js';

type Reads = readonly (readonly (string | number)[])[];

/** What JavaScript gets as `$` if it names one of those fields. It has all of a string's methods. */
class LineWithFields extends String {}

/** The line as a query that reads these fields gets it. */
export function lineSubject(
  text: string,
  fieldsOf: () => LineFields | undefined,
  reads: Reads,
): unknown {
  const fields = namesLineField(reads) ? fieldsOf() : undefined;
  return fields ? Object.assign(new LineWithFields(text), definedFields(fields)) : text;
}

export function namesLineField(reads: Reads): boolean {
  return reads.some(([name]) => LINE_FIELD_NAMES.includes(name));
}

export function definedFields(fields: LineFields): Record<string, string> {
  const defined: Record<string, string> = {};
  for (const name of LINE_FIELD_NAMES as (keyof LineFields)[]) {
    if (fields[name] !== undefined) defined[name] = fields[name];
  }
  return defined;
}

/** Undoes `lineSubject`. */
export function plainLine(value: unknown): unknown {
  return value instanceof LineWithFields ? value.valueOf() : value;
}

/** Whether the value is a line that has none of the fields that are read, not even as a string. */
export function lacksFields(value: unknown, reads: Reads): boolean {
  if (typeof value !== 'string' && !(value instanceof LineWithFields)) return false;
  const line = Object(value) as object;
  return reads.length > 0 && reads.every(([name]) => name !== undefined && !(name in line));
}
