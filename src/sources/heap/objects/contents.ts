// An object's children: what its program would see, and separately V8's internal edges.
import { EdgeType, NONE, ObjectType, type Graph } from '../snapshot/graph.js';
import { elementsOf, entriesOf } from './collections.js';
import { fieldsOf, isHiddenProperty } from './fields.js';
import { isProgramValue, isScope } from './roles.js';
import { joinSlots, labelledSlot, type Slot, type Slots } from './slots.js';
import { closureOf } from './variables.js';

/** The internal slots that are shown, by the names of their edges. */
const INNER_SLOTS = [
  ['bound_function', '[[BoundFunction]]'],
  ['bound_this', '[[BoundThis]]'],
  ['reactions_or_result', '[[ResultOrReactions]]'],
  ['buffer', '[[Buffer]]'],
  ['backing_store', '[[Bytes]]'],
] as const;

function innerSlots(graph: Graph, object: number): Slot[] {
  const slots = INNER_SLOTS.map(([name, label]) => labelledSlot(label, graph.follow(object, name)));
  slots.push(labelledSlot('[[Target]]', graph.follow(object, 'target', EdgeType.weak)));
  for (let index = 0; graph.type(object) === ObjectType.closure; index++) {
    const argument = graph.follow(object, `bound_argument_${index}`, EdgeType.shortcut);
    if (argument === NONE) break;
    slots.push(labelledSlot(`[[BoundArgs]][${index}]`, argument));
  }
  const known = slots.filter((slot) => slot.object !== NONE);
  const hasValueInside =
    /^(?:Date|Number|Boolean)$/.test(graph.name(object)) &&
    graph.type(object) === ObjectType.object;
  return hasValueInside ? [labelledSlot('[[Value]]', NONE), ...known] : known;
}

function edgeSlot(graph: Graph, edge: number): Slot {
  const name = graph.weakTableId(edge) === 0 ? graph.edgeName(edge) : 'WeakMap value';
  const isWeak = graph.edgeType(edge) === EdgeType.weak;
  return labelledSlot(`[[${isWeak ? 'weak ' : ''}${name}]]`, graph.target(edge));
}

/** A function's own properties, as `.name` to set them apart from its variables. */
function staticsOf(graph: Graph, fn: number): Slot[] {
  const fields = fieldsOf(graph, fn);
  return Array.from({ length: fields.length }, (_, index) => fields.at(index)!).map((slot) =>
    slot.key.kind === 'property'
      ? labelledSlot(`.${slot.key.name}`, slot.object, slot.remark)
      : slot,
  );
}

/** V8's internal objects and native objects have nothing to show but their edges. */
function showsEdges(graph: Graph, object: number): boolean {
  if (graph.type(object) === ObjectType.native) return true;
  return !isProgramValue(graph, object) && !isScope(graph, object);
}

function readContents(graph: Graph, object: number): Slots {
  const type = graph.type(object);
  if (isScope(graph, object)) return closureOf(graph, object);
  if (type === ObjectType['sliced string']) {
    return [labelledSlot('[[SliceOf]]', graph.follow(object, 'parent'))];
  }
  if (type === ObjectType.closure) {
    const variables = closureOf(graph, graph.follow(object, 'context'));
    return [...variables, ...staticsOf(graph, object), ...innerSlots(graph, object)];
  }
  if (showsEdges(graph, object)) {
    const first = graph.firstEdge(object);
    const at = (index: number) => edgeSlot(graph, first + index);
    return { length: graph.edgesEnd(object) - first, at };
  }
  const items = entriesOf(graph, object) ?? elementsOf(graph, object);
  return joinSlots(items, joinSlots(fieldsOf(graph, object), innerSlots(graph, object)));
}

const MAX_CACHED = 2000;
const caches = new WeakMap<Graph, Map<number, Slots>>();

/** Reading a large collection takes a pass over it, so recent results are cached. */
export function contentsOf(graph: Graph, object: number): Slots {
  const known = caches.get(graph) ?? new Map<number, Slots>();
  caches.set(graph, known);
  const slots = known.get(object) ?? readContents(graph, object);
  known.delete(object);
  known.set(object, slots);
  if (known.size > MAX_CACHED) known.delete(known.keys().next().value!);
  return slots;
}

/** The edges that `contentsOf` leaves out. */
export function internalsOf(graph: Graph, object: number, limit: number): Slot[] {
  const slots: Slot[] = [];
  if (showsEdges(graph, object)) return slots;
  for (const edge of graph.edges(object)) {
    if (slots.length === limit) break;
    const type = graph.edgeType(edge);
    if (type === EdgeType.element || type === EdgeType.context) continue;
    if (type !== EdgeType.property || isHiddenProperty(graph, edge)) {
      slots.push(edgeSlot(graph, edge));
    }
  }
  return slots;
}
