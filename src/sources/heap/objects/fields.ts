// An object's properties. A snapshot has no edge for one that holds a small integer or an unboxed
// number, but the object's hidden class still names it.
import { EdgeType, NONE, ObjectType, type Graph } from '../snapshot/graph.js';
import { isString, isSystem } from './roles.js';
import { labelledSlot, namedSlot, type Slot, type Slots } from './slots.js';
import { cached } from '#core/cached.js';

const WORDS_PER_DESCRIPTOR = 3;
/** V8 makes a dictionary of an object with more. */
const MAX_DESCRIPTORS = 1020;

/** A property as its edge names it: `name`, `#name` or `<symbol name>`. */
function descriptorName(graph: Graph, key: number): string | undefined {
  if (isString(graph, key)) return graph.name(key);
  const description = graph.follow(key, 'name');
  if (description === NONE) return undefined;
  const name = graph.name(description);
  if (name.startsWith('#')) return name;
  return graph.type(key) === ObjectType.symbol ? `<symbol ${name}>` : undefined;
}

/** The hidden class that adds one property to this one, and shares its descriptors. */
function transitionOf(graph: Graph, shape: number, descriptors: number): number {
  const list = graph.follow(shape, 'transitions');
  const candidates = [...graph.edges(list)].map((edge) => graph.target(edge));
  for (const edge of graph.edges(shape)) {
    if (graph.edgeName(edge) === 'transition') candidates.push(graph.target(edge));
  }
  return candidates.find((each) => graph.follow(each, 'descriptors') === descriptors) ?? NONE;
}

/** In the order in which they were set. */
function declaredNames(graph: Graph, shape: number): string[] {
  const descriptors = graph.follow(shape, 'descriptors');
  const words = new Map<number, number>();
  for (const edge of graph.edges(descriptors)) {
    const index = Number(graph.edgeName(edge));
    const isWord = graph.edgeType(edge) !== EdgeType.hidden && Number.isInteger(index);
    if (isWord) words.set(index, graph.target(edge));
  }
  const starts = [...words.keys()].filter((index) => index % WORDS_PER_DESCRIPTOR === 0);
  let next = transitionOf(graph, shape, descriptors);
  for (; next !== NONE && starts.length > 0; next = transitionOf(graph, next, descriptors)) {
    starts.pop();
  }
  return starts
    .filter((start) => !isSystem(graph, words.get(start + 2) ?? NONE, 'AccessorInfo'))
    .flatMap((start) => descriptorName(graph, words.get(start)!) ?? []);
}

const namesByShape = new WeakMap<Graph, Map<number, string[]>>();

function cachedNames(graph: Graph, shape: number): string[] {
  const known = cached(namesByShape, graph, () => new Map());
  return cached(known, shape, () => declaredNames(graph, shape));
}

/** `<symbol name>` as `[Symbol(name)]`, or `undefined` for any other name. */
export function symbolLabel(name: string): string | undefined {
  return name.startsWith('<symbol ') ? `[Symbol(${name.slice('<symbol '.length, -1)})]` : undefined;
}

function fieldSlot(graph: Graph, name: string, object: number): Slot {
  const label = symbolLabel(name) ?? (name.startsWith('#') ? name : undefined);
  const slot = label ? labelledSlot(label, object) : namedSlot(name, object);
  if (!isSystem(graph, object, 'AccessorPair')) return slot;
  return { ...slot, object: NONE, remark: 'accessor' };
}

export function fieldsOf(graph: Graph, object: number): Slots {
  const { edgeTypes } = graph.data;
  const edges: number[] = [];
  for (let edge = graph.firstEdge(object), end = graph.edgesEnd(object); edge < end; edge++) {
    if (edgeTypes[edge] === EdgeType.property) edges.push(edge);
  }
  const slotOf = (edge: number) => fieldSlot(graph, graph.edgeName(edge), graph.target(edge));
  if (edges.length > MAX_DESCRIPTORS) {
    // The prototype follows the properties.
    if (graph.edgeName(edges.at(-1)!) === '__proto__') edges.pop();
    return { length: edges.length, at: (index) => slotOf(edges[index]!) };
  }

  const declared = cachedNames(graph, graph.follow(object, 'map'));
  const slots = new Map(declared.map((name) => [name, fieldSlot(graph, name, NONE)]));
  const seen = new Set<string>();
  for (const edge of edges) {
    const name = graph.edgeName(edge);
    if (isHiddenProperty(graph, edge)) continue;
    // Two symbols can have one description.
    slots.set(seen.has(name) ? `${name} ${edge}` : name, slotOf(edge));
    seen.add(name);
  }
  return [...slots.values()];
}

/** The prototype, the functions of accessors, and V8's own symbols, which `@` shows. */
export function isHiddenProperty(graph: Graph, edge: number): boolean {
  const name = graph.edgeName(edge);
  if (name === '__proto__' || name === '<symbol>') return true;
  const isCode = graph.type(graph.target(edge)) === ObjectType.closure;
  return (
    /^[gs]et /.test(name) && (isCode || isSystem(graph, graph.target(edge), 'FunctionTemplateInfo'))
  );
}
