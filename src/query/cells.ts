// The value of a field as sorting and grouping see it. It is the same whether it was read from a
// node or parsed from a file's bytes.
import type { Node } from '#core/tree/node.js';
import { writeJson } from '#core/write/json.js';
import { asData } from '#core/tree/nodes.js';
import { isItem } from './lists.js';
import { liveKey } from './live-key.js';
import { hasDerivedData } from '#core/tree/hidden-rows.js';

/** An array or an object. `json` is only worked out for grouping. */
export interface Compound {
  readonly json: () => string;
}

/** `null` also stands for a field that is missing. */
export type Cell = null | boolean | number | bigint | string | Date | Compound;

/** A primitive that is equal for equal cells, so it can key a Map and go to another thread. */
export type GroupKey = null | boolean | number | bigint | string;

/** The prefix of keys that stand for a date or an object, to tell them from strings. */
const MARK = '\0';

function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_name, each: unknown) => {
    const isBeyondJson = typeof each === 'bigint' || (typeof each === 'number' && !isFinite(each));
    return isBeyondJson ? MARK + String(each) : each;
  });
}

function compoundJson(node: Node): string {
  if (node.lazyValue && !node.identity) return canonicalJson(node.value());
  const key = liveKey(node);
  return key === undefined ? [...writeJson(node, { indent: 0 })].join('') : MARK + key;
}

export function cellOfValue(value: unknown): Cell {
  if (typeof value !== 'object') return (value ?? null) as Cell;
  return value && { json: () => canonicalJson(value) };
}

export function cellOfNode(field: Node | undefined): Cell {
  if (!field) return null;
  const node = asData(field);
  switch (node.kind) {
    case 'null':
    case 'undefined':
      return null;
    case 'string':
    case 'symbol':
    case 'regexp':
      return node.text();
    case 'number':
    case 'bigint':
    case 'boolean':
      return node.value() as Cell;
    case 'date':
      return new Date(node.text());
    default:
      return node.isMetadata || isItem(node) ? { json: () => compoundJson(field) } : null;
  }
}

export function groupKey(cell: Cell): GroupKey {
  if (typeof cell === 'string') return cell.startsWith(MARK) ? `${MARK}s${cell}` : cell;
  if (typeof cell !== 'object' || cell === null) return cell;
  return cell instanceof Date ? `${MARK}d${cell.getTime()}` : `${MARK}j${cell.json()}`;
}

/** Two instances with the same number as their data may still differ in their private fields. */
export function groupKeyOfNode(field: Node | undefined): GroupKey {
  const isInstance = field !== undefined && hasDerivedData(field);
  return groupKey(isInstance ? { json: () => compoundJson(field) } : cellOfNode(field));
}

/** The JSON of the array or object with this key, if `JSON.stringify` gives the same. */
export function plainJsonOf(key: GroupKey): string | undefined {
  if (typeof key !== 'string' || !key.startsWith(`${MARK}j`)) return undefined;
  const json = key.slice(2);
  return json.includes(MARK) || json.includes('\\u0000') ? undefined : json;
}

/** A copy of the text. V8 keeps a slice as a view, which holds on to all that it was cut from. */
export function copyOfText(text: string): string {
  return ` ${text}`.slice(1);
}
