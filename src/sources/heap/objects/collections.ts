// The elements of arrays, and the entries of Maps, Sets and WeakMaps. A snapshot records no length,
// and leaves out numbers, and in collections also booleans, null and undefined.
import { groupDigits } from '#core/text/numbers.js';
import { EdgeType, NONE, type Graph } from '../snapshot/graph.js';
import { isHole, isProgramObject } from './roles.js';
import { joinSlots, labelledSlot, type Slot, type Slots } from './slots.js';

const HEADER_WORDS = 2;
/** The counts of entries, deleted entries and buckets. */
const TABLE_COUNT_WORDS = 3;
const ENTRIES_PER_BUCKET = 2;
const MAP_ENTRY_WORDS = 3;
const SET_ENTRY_WORDS = 2;
const MAX_PROTOTYPES = 20;

const lengthInWords = (graph: Graph, store: number) =>
  graph.selfSize(store) / graph.wordBytes - HEADER_WORDS;

/** With a row for each run of elements that the snapshot lacks, if the object is an array. */
export function elementsOf(graph: Graph, object: number): Slots {
  const { edgeTypes, edgeNames } = graph.data;
  const edges: number[] = [];
  let isSorted = true;
  for (let edge = graph.firstEdge(object), end = graph.edgesEnd(object); edge < end; edge++) {
    if (edgeTypes[edge] !== EdgeType.element) continue;
    if (edges.length > 0 && edgeNames[edge]! < edgeNames[edges.at(-1)!]!) isSorted = false;
    edges.push(edge);
  }
  if (!isSorted) edges.sort((a, b) => edgeNames[a]! - edgeNames[b]!);

  const isArray = graph.is(object, 'Array');
  // A gap before an edge is stored as `~edge`.
  const rows: number[] = [];
  let next = 0;
  for (const edge of edges) {
    if (isArray && edgeNames[edge]! > next) rows.push(~edge);
    rows.push(edge);
    next = edgeNames[edge]! + 1;
  }
  function at(position: number): Slot {
    const edge = rows[position]!;
    if (edge >= 0) {
      return { key: { kind: 'index', index: edgeNames[edge]! }, object: graph.target(edge) };
    }
    const index = position === 0 ? 0 : edgeNames[rows[position - 1]!]! + 1;
    const count = edgeNames[~edge]! - index;
    const remark = count > 1 ? `unknown × ${groupDigits(count)}` : undefined;
    return { key: { kind: 'index', index }, object: NONE, remark };
  }
  const store = isArray ? graph.follow(object, 'elements') : NONE;
  const hasRoomLeft = store !== NONE && lengthInWords(graph, store) > next;
  const rest = hasRoomLeft ? [labelledSlot('…', NONE, 'unknown: numbers, or spare room')] : [];
  return joinSlots({ length: rows.length, minItems: next, mayHaveMore: hasRoomLeft, at }, rest);
}

interface Entries {
  readonly count: number;
  /** The key and the value, either of which may be `NONE`. */
  at(index: number): [key: number, value: number];
}

/**
 * V8's ordered hash table has counts, buckets, and then entries that each end in a link. This gives
 * a function from an edge to its word among the entries, or to NaN.
 */
function entryWordFinder(graph: Graph, table: number, entryWords: number) {
  const buckets =
    (lengthInWords(graph, table) - TABLE_COUNT_WORDS) / (1 + ENTRIES_PER_BUCKET * entryWords);
  if (!Number.isInteger(Math.log2(buckets))) return undefined;
  const { edgeTypes, edgeNames } = graph.data;
  const [first, end] = [graph.firstEdge(table), graph.edgesEnd(table)];
  return (edge: number) =>
    edge >= first && edge < end && edgeTypes[edge] === EdgeType.internal
      ? graph.strings.wholeNumber(edgeNames[edge]!) - TABLE_COUNT_WORDS - buckets
      : NaN;
}

/** For an edge from a Map's table to a value: its key or `NONE`. To a key: `undefined`. */
export function keyOfValueAt(graph: Graph, table: number, edge: number): number | undefined {
  const wordOf = entryWordFinder(graph, table, MAP_ENTRY_WORDS);
  if (!wordOf) return NONE;
  if (wordOf(edge) % MAP_ENTRY_WORDS === 0) return undefined;
  return wordOf(edge - 1) === wordOf(edge) - 1 ? graph.target(edge - 1) : NONE;
}

function tableEntries(graph: Graph, table: number, entryWords: number): Entries | undefined {
  const wordOf = entryWordFinder(graph, table, entryWords);
  if (!wordOf) return undefined;
  const end = graph.edgesEnd(table);
  const firstEdges: number[] = [];
  let lastEntry = -1;
  for (let edge = graph.firstEdge(table); edge < end; edge++) {
    const entry = Math.floor(wordOf(edge) / entryWords);
    if (!(entry > lastEntry)) continue;
    lastEntry = entry;
    if (!isHole(graph, graph.target(edge))) firstEdges.push(edge);
  }
  return {
    count: firstEdges.length,
    at(index) {
      const edge = firstEdges[index]!;
      if (wordOf(edge) % entryWords !== 0) return [NONE, graph.target(edge)];
      const hasValue = wordOf(edge + 1) === wordOf(edge) + 1;
      return [graph.target(edge), hasValue ? graph.target(edge + 1) : NONE];
    },
  };
}

/** The edge to an entry's value names its key only by id. */
function weakMapEntries(graph: Graph, table: number): Entries {
  const edges: number[] = [];
  for (const edge of graph.edges(table)) if (graph.weakTableId(edge) !== 0) edges.push(edge);
  let keysById: Map<number, number> | undefined;
  function keyWithId(id: number): number {
    if (!keysById) {
      keysById = new Map();
      for (const edge of graph.edges(table)) {
        const isWeak = graph.edgeType(edge) === EdgeType.weak;
        if (isWeak) keysById.set(graph.id(graph.target(edge)), graph.target(edge));
      }
    }
    return keysById.get(id) ?? graph.withId(id);
  }
  return {
    count: edges.length,
    at(index) {
      const edge = edges[index]!;
      const keyId = /@(\d+)\) -> value \(/.exec(graph.edgeName(edge))?.[1];
      return [keyWithId(Number(keyId)), graph.target(edge)];
    },
  };
}

type CollectionKind = 'Map' | 'Set' | 'WeakMap' | 'WeakSet';

/** By the prototype chain, so that subclasses count. */
export function collectionKindOf(graph: Graph, object: number): CollectionKind | undefined {
  if (graph.follow(object, 'table') === NONE) return undefined;
  let level = object;
  for (let depth = 0; level !== NONE && depth < MAX_PROTOTYPES; depth++) {
    const tag = graph.follow(level, '<symbol Symbol.toStringTag>', EdgeType.property);
    const name = graph.name(tag === NONE ? level : tag);
    if (/^(?:Weak)?(?:Map|Set)$/.test(name)) return name as CollectionKind;
    level = graph.follow(level, '__proto__', EdgeType.property);
  }
  return undefined;
}

/** `undefined` if the object is no Map or Set, weak or not. */
export function entriesOf(graph: Graph, object: number): Slots | undefined {
  const kind = collectionKindOf(graph, object);
  if (!kind) return undefined;
  const table = graph.follow(object, 'table');
  const hasValues = kind.endsWith('Map');
  const entries = kind.startsWith('Weak')
    ? weakEntries(graph, table, hasValues)
    : tableEntries(graph, table, hasValues ? MAP_ENTRY_WORDS : SET_ENTRY_WORDS);
  function at(index: number): Slot {
    if (!entries) return labelledSlot('[[Table]]', table);
    const [keyObject, value] = entries.at(index);
    if (!hasValues) return { key: { kind: 'member', index }, object: keyObject };
    return { key: { kind: 'entry', index, keyObject }, object: value };
  }
  return { length: entries?.count ?? 1, minItems: entries?.count, mayHaveMore: true, at };
}

function weakEntries(graph: Graph, table: number, hasValues: boolean): Entries {
  if (hasValues) return weakMapEntries(graph, table);
  const members = [...graph.edges(table)].filter(
    (edge) => graph.edgeType(edge) === EdgeType.weak && isProgramObject(graph, graph.target(edge)),
  );
  return { count: members.length, at: (index) => [graph.target(members[index]!), NONE] };
}
