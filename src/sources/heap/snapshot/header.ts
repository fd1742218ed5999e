// The start of a snapshot, which says how the rest is laid out. That differs between versions of V8.
import { InputError } from '#core/errors.js';
import { EdgeType, ObjectType } from './graph.js';

/** Where each field stands in a record of `width` numbers. */
export type Layout<Field extends string> = Readonly<Record<Field | 'width', number>>;

export interface Header {
  readonly objectCount: number;
  readonly edgeCount: number;
  readonly extraBytes: number;
  readonly object: Layout<'type' | 'name' | 'id' | 'self_size' | 'edge_count'>;
  /** -1 if objects have no such field. */
  readonly domStateField: number;
  readonly edge: Layout<'type' | 'name_or_index' | 'to_node'>;
  readonly location: Layout<'object_index' | 'script_id' | 'line' | 'column'> | undefined;
  readonly typeNames: readonly string[];
  /** From the file's numbers to `ObjectType` and `EdgeType`. */
  readonly objectTypes: Uint8Array;
  readonly edgeTypes: Uint8Array;
}

const MAX_COUNT = 2 ** 31 - 4;

export const notASnapshot = (why: string) =>
  new InputError(`this is not a V8 heap snapshot: ${why}`);

const member = (value: unknown, name: string | number): unknown =>
  Reflect.get(Object(value) as object, name);

function namesIn(value: unknown, what: string): string[] {
  if (!Array.isArray(value)) throw notASnapshot(`its header lists no ${what}`);
  return value.map(String);
}

function layoutOf<Field extends string>(meta: unknown, list: string, fields: Field[]) {
  const listed = namesIn(member(meta, list), list);
  const missing = fields.find((field) => !listed.includes(field));
  if (missing) throw notASnapshot(`its ${list} lack ${missing}`);
  const offsets = Object.fromEntries(fields.map((field) => [field, listed.indexOf(field)]));
  return { ...offsets, width: listed.length } as Layout<Field>;
}

function countOf(header: unknown, name: string): number {
  const count = member(header, name);
  const isCount = typeof count === 'number' && Number.isInteger(count) && count >= 0;
  if (!isCount || count > MAX_COUNT) throw notASnapshot(`its header has no usable ${name}`);
  return count;
}

export function parseHeader(header: unknown): Header {
  const meta = member(header, 'meta');
  const object = layoutOf(meta, 'node_fields', ['type', 'name', 'id', 'self_size', 'edge_count']);
  const edge = layoutOf(meta, 'edge_fields', ['type', 'name_or_index', 'to_node']);
  const objectTypes = namesIn(member(member(meta, 'node_types'), object.type), 'node_types');
  const edgeTypes = namesIn(member(member(meta, 'edge_types'), edge.type), 'edge_types');
  const typeNames = [...new Set([...Object.keys(ObjectType), ...objectTypes])];
  const knownEdgeTypes = new Map<string, number>(Object.entries(EdgeType));
  return {
    objectCount: countOf(header, 'node_count'),
    edgeCount: countOf(header, 'edge_count'),
    extraBytes: Number(member(header, 'extra_native_bytes')) || 0,
    object,
    domStateField: namesIn(member(meta, 'node_fields'), 'node_fields').indexOf('detachedness'),
    edge,
    location: member(meta, 'location_fields')
      ? layoutOf(meta, 'location_fields', ['object_index', 'script_id', 'line', 'column'])
      : undefined,
    typeNames,
    objectTypes: Uint8Array.from(objectTypes, (name) => typeNames.indexOf(name)),
    edgeTypes: Uint8Array.from(edgeTypes, (name) => knownEdgeTypes.get(name) ?? EdgeType.internal),
  };
}
