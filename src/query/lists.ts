// The one test of what is a list of records, and which of its rows are its items. The table, the
// lenses and the flags all ask here. A sequence is an array or a Set; a collection is a sequence or
// a Map; a list is a collection, or an object whose values are records.
import type { Node } from '#core/tree/node.js';
import { arrayNode, asData, ROOT_KEY, glanceAt } from '#core/tree/nodes.js';

/** An object is a list if this many of its first values are records. */
const CHECKED_RECORDS = 5;
/** A few arrays under their names are more likely the fields of one record. */
const MIN_NAMED_TUPLES = 10;
/** An inner object with fewer records is more likely a field of one record. */
export const MIN_NAMED_RECORDS = 10;
const MAX_CHECKED_CHILDREN = 50;

/** The rows of a query or a table. */
export interface ResultNode extends Node {
  readonly isResult?: boolean;
  /** If its records were cut down to some fields: their names, in order. */
  readonly chosenFields?: readonly string[];
}

export const chosenFieldsOf = (list: ResultNode) => list.chosenFields;

/** False for an array's gaps and extra properties, for a notice, and for the damage in a file. */
export function isItem({ isMetadata, kind }: Node): boolean {
  return !isMetadata && kind !== 'notice' && kind !== 'fault' && kind !== 'hole';
}

/** Whether the value has named fields. */
export function isRecord(node: Node): boolean {
  const { kind } = asData(node);
  return kind === 'object' || kind === 'error';
}

/** The first few items. Cheap enough to ask on every frame. */
export function firstItems({ children }: Node, most: number): Node[] {
  const items: Node[] = [];
  const end = Math.min(children?.count ?? 0, Math.max(most, MAX_CHECKED_CHILDREN));
  for (let index = 0; index < end && items.length < most; index++) {
    const child = glanceAt(children!, index);
    if (isItem(child)) items.push(child);
  }
  return items;
}

/** A record written as an array that starts with a scalar, as a package is in bun.lock. */
function isTuple({ kind, children }: Node): boolean {
  return kind === 'array' && !!children?.count && children.at(0).children === undefined;
}

/** Whether it is an object or a Map whose values are records, like a lock file's packages. */
export function hasNamedRecords(node: Node): boolean {
  if (node.kind !== 'object' && node.kind !== 'map') return false;
  const first = firstItems(node, CHECKED_RECORDS);
  if (first.every(isRecord)) return first.length > 1;
  const items = first.every(isTuple) ? firstItems(node, MAX_CHECKED_CHILDREN) : [];
  return items.length >= MIN_NAMED_TUPLES && items.every(isTuple);
}

/** A list whose items have positions and no names. */
export function isSequence({ kind }: Node): boolean {
  return kind === 'array' || kind === 'set';
}

export function isCollection(node: Node): boolean {
  return node.children !== undefined && (isSequence(node) || node.kind === 'map');
}

/** Whether it can be shown as a table, filtered, sorted and grouped. */
export function isList(node: Node): boolean {
  return isCollection(node) || hasNamedRecords(node);
}

/** The node or its data if that is a list, and otherwise a list of that one record. */
export function asList(node: Node): Node {
  if (isList(node)) return node;
  const data = asData(node);
  return isCollection(data) ? data : arrayNode(ROOT_KEY, [node]);
}
