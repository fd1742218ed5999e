// A log's line of text is a string, but a query can also name its time, level, prefix and message.
import type { LineFields, Node } from '#core/tree/node.js';
import { LINE_FIELD_NAMES } from '#sources/files/log/text-line.js';
import { propertyKey } from '#core/tree/nodes.js';
import { stringNode } from '#sources/files/nodes/string-node.js';
import {
  isLocal,
  lineages,
  memberName,
  parseExpression,
  variableAt,
} from './expression/syntax-tree.js';
import { groupDigits } from '#core/text/numbers.js';

type Reads = readonly (readonly (string | number)[])[];

/** What JavaScript gets as `$` if it names one of those fields. It has all of a string's methods. */
class LineWithFields extends String {}

const PLAIN_SUBJECT = '($ instanceof String ? $.valueOf() : $)';

/** The line as a query that reads these fields gets it. */
export function lineSubject(
  text: string,
  fieldsOf: () => LineFields | undefined,
  reads: Reads,
): unknown {
  const fields = namesLineField(reads) ? fieldsOf() : undefined;
  return fields ? Object.assign(new LineWithFields(text), definedFields(fields)) : text;
}

function namesLineField(reads: Reads): boolean {
  return reads.some(([name]) => LINE_FIELD_NAMES.includes(name));
}

/** The fields that the line has, as a record. */
export function definedFields(fields: LineFields): Record<string, string> {
  const defined: Record<string, string> = {};
  for (const name of LINE_FIELD_NAMES as (keyof LineFields)[]) {
    if (fields[name] !== undefined) defined[name] = fields[name];
  }
  return defined;
}

/** The node's field of this name, if it is a line that has one. */
export function lineField(node: Node, name: string | number): Node | undefined {
  const isNamed = node.lineFields && LINE_FIELD_NAMES.includes(name);
  const text = isNamed ? node.lineFields!()?.[name as keyof LineFields] : undefined;
  return text === undefined ? undefined : stringNode(propertyKey(String(name)), text);
}

/** The expression, changed so that `typeof $` and `$ === "…"` still see a line as a string. */
export function withPlainLines(expression: string): string {
  const uses = [...lineages(parseExpression(expression))].filter(
    (lineage) => variableAt(lineage) === '$' && !isLocal('$', lineage),
  );
  const members = uses
    .map((lineage) => lineage.at(-2))
    .filter((node) => node?.type === 'MemberExpression');
  if (!namesLineField(members.map((member) => [memberName(member) ?? '']))) return expression;
  const wholeUses = uses.filter(
    (lineage) => !/MemberExpression|Property/.test(lineage.at(-2)?.type ?? ''),
  );
  // Offsets include the parenthesis that `parseExpression` adds.
  const indexes = wholeUses.map((lineage) => lineage.at(-1)!.start - 1).sort((a, b) => b - a);
  return indexes.reduce(
    (code, at) => code.slice(0, at) + PLAIN_SUBJECT + code.slice(at + 1),
    expression,
  );
}

/** Undoes `lineSubject`. */
export function plainLine(value: unknown): unknown {
  return value instanceof LineWithFields ? value.valueOf() : value;
}

/** Whether the value is a line that has none of the fields that are read. `length` and its kin count as present. */
export function lacksFields(value: unknown, reads: Reads): boolean {
  if (typeof value !== 'string' && !(value instanceof LineWithFields)) return false;
  const line = Object(value) as object;
  return reads.length > 0 && reads.every(([name]) => name !== undefined && !(name in line));
}

/** Counts the lines of a log that have none of the fields that a step reads. */
export class FieldlessLines {
  readonly #reads: Reads;
  #count = 0;

  constructor(reads: Reads) {
    this.#reads = reads;
  }

  /** `value` is the record as `lineSubject` gives it. */
  addScanned(record: Pick<Node, 'lineFields'>, value: unknown): void {
    if (record.lineFields && lacksFields(value, this.#reads)) this.#count++;
  }

  addNode(record: Node): void {
    if (!record.lineFields) return;
    this.addScanned(
      record,
      lineSubject(record.text(), () => record.lineFields!(), this.#reads),
    );
  }

  take(): number {
    const count = this.#count;
    this.#count = 0;
    return count;
  }
}

/** `action` says what the step did with such lines. */
export function linesPassedOver(count: number, action = 'passed over'): string[] {
  if (count === 0) return [];
  const lines =
    count === 1 ? '1 line of text that has' : `${groupDigits(count)} lines of text that have`;
  return [`${action} ${lines} no such fields`];
}
