// A tree of parsed values, for formats with types and notes that JSON cannot represent.
import type { Key, Kind, Node } from '#core/tree/node.js';
import { indexKey, labelKey, propertyKey, ROOT_KEY } from '#core/tree/nodes.js';
import { errorRowNode } from '../faults.js';
import { lazyView } from '../nodes/lazy-view.js';
import { numberValue } from '../numbers.js';
import { DUPLICATE_NOTE, repeatedNames } from './duplicates.js';
import { orUndefined } from '#core/errors.js';

export interface Value {
  readonly kind: Kind;
  /** Absent for the default type of its kind. */
  readonly type?: string;
  readonly text?: string;
  /** What is shown in place of the text, such as `ObjectId('65f0…')`. */
  readonly label?: string;
  readonly note?: string;
  /** How many elements a hole stands for. */
  readonly size?: number;
  readonly members?: Member[];
}

export interface Member {
  /** A property's name, the key of a Map's entry, or nothing in a list. */
  readonly key?: string | Value;
  readonly value: Value;
  /** Shown, but not part of the data. */
  readonly isMetadata?: boolean;
}

const MIN_LAZY_ITEMS = 1000;

const DEFAULT_TYPES: Partial<Record<Kind, string>> = {
  object: 'Object',
  array: 'Array',
  map: 'Map',
  set: 'Set',
  date: 'Date',
  regexp: 'RegExp',
};

export const stringValue = (text: string): Value => ({ kind: 'string', text });

function withProperties<Target extends object>(target: Target, members: readonly Member[]): Target {
  for (const { key, value } of members) {
    if (typeof key !== 'string') continue;
    // Not by assignment, which for the key `__proto__` would set the prototype.
    const descriptor = { writable: true, enumerable: true, configurable: true };
    Object.defineProperty(target, key, { ...descriptor, value: plain(value) });
  }
  return target;
}

function plainArray(members: readonly Member[]): unknown[] {
  const array: unknown[] = [];
  for (const { value } of members) {
    if (value.kind === 'hole') array.length += value.size!;
    else array.push(plain(value));
  }
  return array;
}

function plainRegExp(text: string): RegExp | string {
  const end = text.lastIndexOf('/');
  // It is invalid if it was printed by a newer Node, or cut short.
  return orUndefined(() => new RegExp(text.slice(1, end), text.slice(end + 1))) ?? text;
}

function plainError({ type, text }: Value): Error {
  const error = Object.defineProperty(new Error(text), 'name', { value: type, configurable: true });
  error.stack = `${type}: ${text}`;
  return error;
}

function plain(parsed: Value): unknown {
  const { kind, text = '' } = parsed;
  const members = parsed.members?.filter(
    ({ isMetadata, value }) => !isMetadata && value.kind !== 'fault',
  );
  switch (kind) {
    case 'object':
      return withProperties({}, members!);
    case 'error':
      return withProperties(plainError(parsed), members!);
    case 'array':
      return plainArray(members!);
    case 'set':
      return new Set(plainArray(members!));
    case 'bytes':
      return Buffer.from(plainArray(members!) as number[]);
    case 'map':
      return new Map(members!.map(({ key, value }) => [plain(key as Value), plain(value)]));
    case 'number':
      return numberValue(text);
    case 'bigint':
      return BigInt(text);
    case 'boolean':
      return text === 'true';
    case 'null':
      return null;
    case 'date':
      return new Date(text);
    case 'regexp':
      return plainRegExp(text);
    case 'string':
      return text;
    default:
      return undefined;
  }
}

/** The index of each member in its array, if holes make that differ from its position. */
function indexesAfterHoles(members: readonly Member[]): number[] | undefined {
  if (!members.some(({ value }) => value.kind === 'hole')) return undefined;
  let next = 0;
  return members.map(({ value }) => {
    const index = next;
    next += value.size ?? 1;
    return index;
  });
}

function keyOf(parent: Value, { key, isMetadata }: Member, index: number): Key {
  if (typeof key === 'string') return isMetadata ? labelKey(key) : propertyKey(key);
  if (key) return { kind: 'entry', index, node: valueNode(key, ROOT_KEY) };
  return parent.kind === 'set' ? { kind: 'member', index } : indexKey(index);
}

function childrenOf(parent: Value, members: readonly Member[]): Node['children'] {
  const nameAt = (index: number) => {
    const { key, isMetadata } = members[index]!;
    return typeof key === 'string' && !isMetadata ? key : undefined;
  };
  let layout: { repeated: ReadonlySet<string>; indexes: number[] | undefined } | undefined;
  return {
    count: members.length,
    at(index) {
      layout ??= {
        repeated: repeatedNames(members.length, nameAt),
        indexes: indexesAfterHoles(members),
      };
      const member = members[index]!;
      const key = keyOf(parent, member, layout.indexes?.[index] ?? index);
      const name = nameAt(index);
      const isRepeated = name !== undefined && layout.repeated.has(name);
      const node = valueNode(member.value, key);
      if (isRepeated) return { ...node, note: DUPLICATE_NOTE, isDuplicate: true };
      return member.isMetadata ? { ...node, isMetadata: true } : node;
    },
  };
}

/** Whether an array is long enough for a lazy view, and has no holes, errors or metadata. */
function isLongList({ kind, members = [] }: Value): boolean {
  const isItem = ({ isMetadata, value }: Member) =>
    !isMetadata && value.kind !== 'hole' && value.kind !== 'fault';
  return kind === 'array' && members.length >= MIN_LAZY_ITEMS && members.every(isItem);
}

export function valueNode(value: Value, key: Key): Node {
  const { kind, type, text = '', label, note, size, members } = value;
  if (kind === 'fault') return errorRowNode(text);
  const node: Node = {
    key,
    kind,
    type: type ?? DEFAULT_TYPES[kind] ?? kind,
    label,
    note,
    size,
    children: members && childrenOf(value, members),
    text: () => text,
    // As in a JSON file, `NaN` and `Infinity` are written as they were read.
    json: kind === 'number' ? () => [text] : undefined,
    value: () => plain(value),
    lazyValue: () => (isLongList(value) ? lazyView(node, () => members!.length) : plain(value)),
  };
  return node;
}
