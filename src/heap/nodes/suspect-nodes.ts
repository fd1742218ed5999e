import { clip, escapeText } from '../../text/escape.js';
import { groupDigits } from '../../text/numbers.js';
import { fitLine, fitLineEnd, lineWidth, span, type Line } from '../../text/spans.js';
import type { Key, Node } from '../../tree/node.js';
import { amended } from '../../tree/nodes.js';
import type { Heap } from '../analysis/heap.js';
import type { Members, Suspect } from '../analysis/suspects.js';
import { functionName, locationText, shortLocation } from '../objects/functions.js';
import { typeName } from '../objects/path-steps.js';
import { pathText } from '../objects/path-text.js';
import { isScope, isString } from '../objects/roles.js';
import { NONE, ObjectType } from '../snapshot/graph.js';
import { ObjectNode } from './object-node.js';
import { plainNode } from './plain-nodes.js';
import { shareText, sizeText } from './sizes.js';
import type { HeapView } from './view.js';

interface SuspectFacts {
  readonly path: string;
  readonly type: string;
  /** `120,000 Session` */
  readonly holds: string;
  readonly retainedSize: number;
  readonly remark: string;
}

function memberName(heap: Heap, { example, isOneKin }: Members): string {
  const { graph } = heap;
  if (isString(graph, example)) return 'strings';
  if (isScope(graph, example)) return 'closure scopes';
  if (graph.type(example) !== ObjectType.closure) return heap.classOf(example)?.name ?? 'objects';
  const name = functionName(graph, example);
  return name && isOneKin ? `${name}()` : 'functions';
}

/** The WeakMap whose value makes up most of what this key retains, or `NONE`. */
function weakMapBehind(heap: Heap, key: number): number {
  const { graph } = heap;
  for (const edge of graph.edges(key)) {
    const tableId = graph.weakTableId(edge);
    if (tableId === 0 || heap.dominator(graph.target(edge)) !== key) continue;
    if (heap.retainedSize(graph.target(edge)) < heap.retainedSize(key) / 3) continue;
    return (heap.data.holders[graph.withId(tableId)] ?? 0) - 1;
  }
  return NONE;
}

function remarkOn(heap: Heap, { members, isShared }: Suspect, location: string): string {
  const { graph } = heap;
  const weakMap = members ? weakMapBehind(heap, members.example) : NONE;
  const holdsFunctions = members?.isOneKin && graph.type(members.example) === ObjectType.closure;
  const place = holdsFunctions ? locationText(graph, graph.position(members.example)) : location;
  const remarks = [
    weakMap !== NONE && `with their values in ${pathText(graph, heap.pathTo(weakMap)).path}`,
    isShared && 'also held elsewhere',
    shortLocation(place),
  ];
  return remarks.filter(Boolean).join(' · ');
}

export function describeSuspect(heap: Heap, suspect: Suspect, isGrowth: boolean): SuspectFacts {
  const { object, members, isChain, size } = suspect;
  const { path, location } = pathText(heap.graph, heap.pathTo(object));
  const count = members && `${groupDigits(members.count)}${isGrowth ? ' new' : ''}`;
  return {
    path,
    type: isChain ? 'chain' : typeName(heap.graph, object),
    holds: members ? `${count} ${memberName(heap, members)}` : '',
    retainedSize: size,
    remark: remarkOn(heap, suspect, location),
  };
}

const MIN_PATH_CELLS = 24;
const MAX_HOLDS_CELLS = 32;
const DOT = span(' · ', 'muted');

/** Where room is short, the middle of the path gives way, so that the size stays in sight. */
function suspectLine(facts: SuspectFacts, wholeSize: number, room: number): Line {
  const { path, type, holds, retainedSize, remark } = facts;
  const figures = [
    span(`  ${escapeText(clip(type, MAX_HOLDS_CELLS))}`, 'type'),
    ...(holds ? [DOT, span(escapeText(clip(holds, MAX_HOLDS_CELLS)))] : []),
    DOT,
    span(sizeText(retainedSize), 'number'),
    DOT,
    span(shareText(retainedSize, wholeSize), 'number'),
  ];
  const cells = Math.max(MIN_PATH_CELLS, room - lineWidth(figures) - 'NN: '.length);
  const whole = [span(escapeText(path), 'key')];
  const start = fitLine(whole, Math.floor(cells / 3));
  const shown =
    lineWidth(whole) <= cells
      ? whole
      : [...start, ...fitLineEnd(whole, cells - lineWidth(start) + 1).slice(1)];
  return [...shown, ...figures, ...(remark ? [DOT, span(escapeText(remark), 'muted')] : [])];
}

export function suspectNode(
  view: HeapView,
  { object, facts, wholeSize }: { object: number; facts: SuspectFacts; wholeSize: number },
  key: Key,
): Node {
  return amended(new ObjectNode(view, object, key), {
    summary: (_isOpen, room) => suspectLine(facts, wholeSize, room),
    data: () => plainNode({ ...facts }, key),
  });
}
