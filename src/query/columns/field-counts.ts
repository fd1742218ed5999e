// Which fields some records have, and how often. A small object inside a record is split into its
// own fields. Nodes and parsed values give the same counts.
import { cached } from '#core/cached.js';
import type { Node } from '#core/tree/node.js';
import { asData, glanceAt } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import type { Field } from '../fields.js';
import { definedFields } from '../log-lines.js';

export const MAX_TOP_FIELDS = 10_000;
/** An object with more keys than this stays one field. */
const MAX_NESTED_FIELDS = 30;
export const MAX_NESTING = 3;

/** Of one field, or of the records themselves. Plain data, for a worker to send. */
export interface FieldCounts {
  /** How many records have it. */
  count: number;
  numbers: number;
  strings: number;
  /** Values other than those, null, and the objects that were split into `inner`. */
  others: number;
  readonly inner: Map<string | number, FieldCounts>;
}

export function emptyCounts(): FieldCounts {
  return { count: 0, numbers: 0, strings: 0, others: 0, inner: new Map() };
}

const limitAt = (depth: number) => (depth === 0 ? MAX_TOP_FIELDS : MAX_NESTED_FIELDS);

/** One field beyond the limit is kept, to show that there were too many. */
export function innerCounts({ inner }: FieldCounts, step: string | number, depth: number) {
  return inner.size > limitAt(depth) ? inner.get(step) : cached(inner, step, emptyCounts);
}

const isSplit = (keyCount: number, depth: number) =>
  depth < MAX_NESTING && keyCount > 0 && keyCount <= MAX_NESTED_FIELDS;

function hasFields({ kind, children, unbounded }: Node, depth: number): boolean {
  if (!children) return false;
  if (depth > 0) return kind === 'object' && !unbounded && isSplit(children.count, depth);
  return kind === 'object' || kind === 'error' || kind === 'array' || kind === 'map';
}

function countLeaf(counts: FieldCounts, type: string): void {
  if (type === 'number' || type === 'bigint') counts.numbers++;
  else if (type === 'string') counts.strings++;
  else if (type !== 'null' && type !== 'undefined') counts.others++;
}

/** Of a very wide record, only the first `most` fields are counted. */
export function countNode(counts: FieldCounts, given: Node, depth = 0, most = MAX_TOP_FIELDS + 1) {
  const ofLine = given.lineFields?.();
  if (ofLine) return countValue(counts, definedFields(ofLine));
  const node = asData(given);
  counts.count++;
  if (!hasFields(node, depth)) return countLeaf(counts, node.kind);
  for (let index = 0; index < Math.min(node.children!.count, most); index++) {
    const child = glanceAt(node.children!, index);
    if (child.isMetadata || child.key.kind === 'label') continue;
    const inner = innerCounts(counts, plainStep(child.key), depth);
    if (inner) countNode(inner, child, depth + 1, most);
  }
}

export function countValue(counts: FieldCounts, value: unknown, depth = 0): void {
  counts.count++;
  if (typeof value !== 'object' || value === null) {
    return countLeaf(counts, value === null ? 'null' : typeof value);
  }
  const isArray = Array.isArray(value);
  if (depth > 0 && isArray) return countLeaf(counts, 'array');
  const names = Object.keys(value);
  if (depth > 0 && !isSplit(names.length, depth)) return countLeaf(counts, 'object');
  for (const name of names) {
    const inner = innerCounts(counts, isArray ? Number(name) : name, depth);
    if (inner) countValue(inner, (value as Record<string, unknown>)[name], depth + 1);
  }
}

export function addCounts(target: FieldCounts, source: FieldCounts, depth = 0): void {
  for (const name of ['count', 'numbers', 'strings', 'others'] as const) {
    target[name] += source[name];
  }
  for (const [step, counts] of source.inner) {
    const inner = innerCounts(target, step, depth);
    if (inner) addCounts(inner, counts, depth + 1);
  }
}

export interface CountedField {
  readonly field: Field;
  readonly counts: FieldCounts;
}

/**
 * The fields that together hold all of the data, in the order in which they first occur. The empty
 * field stands for items that have no fields, such as lines of text among the records of a log.
 */
export function leafFields(counts: FieldCounts, field: Field = []): CountedField[] {
  const { inner, numbers, strings, others } = counts;
  const own = { field, counts };
  if (inner.size === 0 || (field.length > 0 && inner.size > MAX_NESTED_FIELDS)) return [own];
  const leaves = [...inner].flatMap(([step, each]) => leafFields(each, [...field, step]));
  if (numbers + strings + others === 0) return leaves;
  return field.length === 0 ? [...leaves, own] : [own, ...leaves];
}
