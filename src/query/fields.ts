// A field is a path inside a record.
import { types } from 'node:util';
import { finish } from '#core/task.js';
import { isIdentifier, quote, clip, escapeText } from '#core/text/escape.js';
import type { Children, Node } from '#core/tree/node.js';
import { plainStep } from '#core/tree/path.js';
import { isFormula, type Formula } from './expression/formula.js';
import { KEY_FIELD, nameNode, withMembers, withName } from './named-records.js';
import { findDescriptor, isInstance, isObject } from '#sources/values/reflect.js';
import { asData, glanceAt } from '#core/tree/nodes.js';
import { cached } from '#core/cached.js';
import { lineField, lineSubject, plainLine } from './log-lines.js';

/** Names and positions, from the record down. The empty field is the record itself. */
export type Field = readonly (string | number)[];

/** What records are grouped or sorted by. */
export type Criterion = Field | Formula;

export const fieldsReadBy = (field: Criterion): readonly Field[] =>
  isFormula(field) ? field.reads : [field];

/** The same for `[0]` and `["0"]`, which are one field, and different for `a.b` and `["a.b"]`. */
export const fieldKey = (field: Criterion): string =>
  isFormula(field) ? field.expression : JSON.stringify(field.map(String));

/** For a record that shows only some of its fields: the record with all of them. */
export const wholeRecords = new WeakMap<Node, Node>();

/** Where each name was last found. The records of a list tend to have their fields in one order. */
const likelyIndexes = new Map<string, number>();
const MAX_LIKELY_INDEXES = 1000;

function childNamed(children: Children, name: string): Node | undefined {
  const { count } = children;
  const start = likelyIndexes.get(name) ?? 0;
  for (let tried = 0; tried < count; tried++) {
    const index = (start + tried) % count;
    const child = glanceAt(children, index);
    if (child.key.kind === 'label' || String(plainStep(child.key)) !== name) continue;
    if (likelyIndexes.size >= MAX_LIKELY_INDEXES) likelyIndexes.clear();
    likelyIndexes.set(name, index);
    return children.glance ? children.at(index) : child;
  }
  return undefined;
}

function childAt({ children, kind }: Node, step: string | number): Node | undefined {
  if (!children) return undefined;
  const name = String(step);
  if (kind === 'array' || kind === 'set' || kind === 'bytes') {
    const index = Number(name);
    const isThere = /^(?:0|[1-9]\d*)$/.test(name) && index < children.count;
    const child = isThere ? children.at(index) : undefined;
    return child && plainStep(child.key) === index ? child : undefined;
  }
  if (!children.find) return childNamed(children, name);
  const index = finish(children.find(name));
  return index < 0 ? undefined : children.at(index);
}

/** An instance's getters and private fields can be named even if its data lacks them. */
function fieldAt(node: Node, step: string | number): Node | undefined {
  if (node.lineFields) return lineField(node, step);
  const data = asData(node);
  return childAt(data, step) ?? (data !== node && node.hidden ? childAt(node, step) : undefined);
}

/** The field of a record, if it has one. Of a repeated key, the last counts, as in JavaScript. */
export function fieldNode(record: Node, field: Field): Node | undefined {
  const whole = wholeRecords.get(record) ?? record;
  let node: Node | undefined = whole;
  for (const step of field) node = node && fieldAt(node, step);
  return node ?? (field.length === 1 && field[0] === KEY_FIELD ? nameNode(whole) : undefined);
}

/** Whether a path meets an instance that lacks the next name, or has a getter for it. */
function mayNeedData(value: unknown, [step, ...rest]: Field): boolean {
  if (step === undefined || !isObject(value) || types.isProxy(value)) return false;
  const descriptor = findDescriptor(value, step);
  if (descriptor && 'value' in descriptor) return mayNeedData(descriptor.value, rest);
  if (!isInstance(value) || Array.isArray(value)) return false;
  // The getter of an instance with fields gives just what the table shows.
  return !descriptor || rest.length > 0 || Object.keys(value).length === 0;
}

/** The value, but with each field that these paths read as a table shows it, such as `id` for `#id`. */
export function withShownFields(value: unknown, node: Node, reads: readonly Field[]): unknown {
  const members = new Map<string, () => unknown>();
  for (const [step] of reads.filter((path) => mayNeedData(value, path))) {
    const field = fieldAt(node, step!);
    if (!field || field.kind === 'notice' || field.kind === 'fault') continue;
    const below = reads.filter(([first]) => first === step).map((path) => path.slice(1));
    members.set(String(step), () => withShownFields(field.value(), field, below));
  }
  return members.size > 0 ? withMembers(value as object, members) : value;
}

/** The record as JavaScript that reads these fields gets it. */
export function subjectOf(shown: Node, reads: readonly Field[]): unknown {
  const record = wholeRecords.get(shown) ?? shown;
  if (record.lineFields) return lineSubject(record.text(), () => record.lineFields!(), reads);
  const own = record.value() ?? asData(record).value();
  const value = record.identity ? withShownFields(own, record, reads) : own;
  return reads.some(([first]) => first === KEY_FIELD) ? withName(value, record) : value;
}

/** Like `fieldNode`, in a value that was parsed from a file. The steps before `from` are taken already. */
export function fieldValue(record: unknown, field: Field, from = 0): unknown {
  if (field.length === 0) return plainLine(record);
  let value = record;
  for (let depth = from; depth < field.length; depth++) {
    const step = field[depth]!;
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, step)) {
      return undefined;
    }
    if (step === 'length' && (Array.isArray(value) || value instanceof String)) return undefined;
    value = (value as Record<string, unknown>)[step];
  }
  return value;
}

/** The field as a heading: `address.city`, `First name`, `tags[0]`. It is not escaped. */
export function fieldName(field: Criterion): string {
  if (isFormula(field)) return field.expression;
  if (field.length === 0) return 'value';
  const steps = field.map((step, index) => {
    if (typeof step === 'number') return `[${step}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join('');
}

/** For a message: escaped, and cut if it is long. */
export const shortName = (field: Criterion) => escapeText(clip(fieldName(field), 40));

/** A heading for each field. Where `a.b` is both a key and a path, the key is quoted. */
export function headingsOf(fields: readonly Criterion[]): string[] {
  const names = fields.map(fieldName);
  const keysByName = new Map<string, Set<string>>();
  for (const [index, name] of names.entries()) {
    cached(keysByName, name, () => new Set()).add(fieldKey(fields[index]!));
  }
  return fields.map((field, index) => {
    const name = names[index]!;
    if (isFormula(field) || keysByName.get(name)!.size === 1) return name;
    if (field.length === 0) return '.';
    const needsQuotes = (step: string | number) => typeof step === 'string' && /[.[]/.test(step);
    return fieldName(field.map((step) => (needsQuotes(step) ? quote(String(step)) : step)));
  });
}

/** The field as `parseCriterion` reads it back, whatever its names hold. */
export function fieldText(field: Criterion): string {
  if (isFormula(field)) return field.expression;
  if (field.length === 0) return '.';
  const steps = field.map((step, index) => {
    if (typeof step === 'number') return `[${step}]`;
    if (!/^[\p{L}\p{N}_@][\p{L}\p{N}_@-]*$/u.test(step)) return `[${quote(step)}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join('');
}

/** The field as JavaScript in `$`: `$.address?.city`. */
export function fieldExpression(field: Criterion): string {
  if (isFormula(field)) return `(${field.expression})`;
  const steps = field.map((step, index) => {
    const isName = typeof step === 'string' && isIdentifier(step);
    if (isName) return `${index === 0 ? '.' : '?.'}${step}`;
    return `${index === 0 ? '' : '?.'}[${typeof step === 'number' ? step : quote(step)}]`;
  });
  return `$${steps.join('')}`;
}
