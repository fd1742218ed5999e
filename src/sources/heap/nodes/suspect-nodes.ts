import { clip, escapeText } from '#core/text/escape.js';
import { groupDigits, formatBytes } from '#core/text/numbers.js';
import { fitLine, fitLineEnd, lineWidth, span, type Line } from '#core/text/spans.js';
import type { Key, Node } from '#core/tree/node.js';
import { amended } from '#core/tree/nodes.js';
import type { Heap } from '../analysis/heap.js';
import type { Members, Suspect } from '../analysis/suspects.js';
import { functionName, locationText, shortLocation } from '../objects/functions.js';
import { typeName } from '../objects/path-steps.js';
import { pathText } from '../objects/path-text.js';
import { isScope, isString } from '../objects/roles.js';
import { EdgeType, NONE, ObjectType } from '../snapshot/graph.js';
import { ObjectNode } from './object-node.js';
import { plainNode } from './plain-nodes.js';
import { shareText } from './sizes.js';
import type { HeapView } from './view.js';

interface SuspectFacts {
  readonly path: string;
  readonly type: string;
  /** `120,000 Session` */
  readonly holds: string;
  readonly retainedSize: number;
  /** The line of code to look at, if one is known. */
  readonly location: string;
  readonly remark: string;
}

/** Node keeps the timers of each duration in a list, and any of its timer functions leads there. */
const TIMER_LIST = /^.*\btimerListMap\[(\d+)\](?:\._idle(?:Prev|Next)$)?/;

function memberName(heap: Heap, { example, isUniform }: Members): string {
  const { graph } = heap;
  if (isString(graph, example)) return 'strings';
  if (isScope(graph, example)) return 'closure scopes';
  if (graph.type(example) !== ObjectType.closure) return heap.classOf(example)?.name ?? 'objects';
  const name = functionName(graph, example);
  return name && isUniform ? `${name}()` : 'functions';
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

/** The location of the members' code, if they are closures of one function, or timers. */
function codeLocation({ graph }: Heap, members: Members | undefined): string | undefined {
  if (!members?.isUniform) return undefined;
  const isFunction = graph.type(members.example) === ObjectType.closure;
  const fn = isFunction
    ? members.example
    : graph.follow(members.example, '_onTimeout', EdgeType.property);
  return fn === NONE ? undefined : locationText(graph, graph.position(fn));
}

function remarkOn(heap: Heap, { members, isShared }: Suspect): string {
  const { graph } = heap;
  const weakMap = members ? weakMapBehind(heap, members.example) : NONE;
  const remarks = [
    weakMap !== NONE && `with their values in ${pathText(graph, heap.pathTo(weakMap)).path}`,
    isShared && 'also held elsewhere',
  ];
  return remarks.filter(Boolean).join(' · ');
}

export function describeSuspect(heap: Heap, suspect: Suspect, isGrowth: boolean): SuspectFacts {
  const { object, members, isChain, size, isCode, sourceOf } = suspect;
  const { path: written, location } = pathText(heap.graph, heap.pathTo(object));
  const path = sourceOf
    ? `(source of ${shortLocation(sourceOf)})`
    : written.replace(TIMER_LIST, '(timers of $1 ms)');
  const count = members && `${groupDigits(members.count)}${isGrowth ? ' new' : ''}`;
  const holds = members ? `${count} ${memberName(heap, members)}` : '';
  return {
    path,
    type: isChain ? 'chain' : typeName(heap.graph, object),
    holds: isCode ? 'loaded code' : holds,
    retainedSize: size,
    location: sourceOf ? '' : shortLocation(codeLocation(heap, members) ?? location),
    remark: remarkOn(heap, suspect),
  };
}

const MIN_PATH_CELLS = 24;
const MAX_HOLDS_CELLS = 32;
/** The width of the row's marker and index, and of the ellipsis after a truncated remark. */
const OTHER_CELLS = '▸ N: …'.length;
const DOT = span(' · ', 'muted');

function figuresOf(facts: SuspectFacts, wholeSize: number, isBrief: boolean): Line {
  const { type, holds, retainedSize, location } = facts;
  const parts = [
    span(isBrief && holds ? '' : escapeText(clip(type, MAX_HOLDS_CELLS)), 'type'),
    span(escapeText(clip(holds, MAX_HOLDS_CELLS))),
    span(formatBytes(retainedSize), 'number'),
    span(isBrief ? '' : shareText(retainedSize, wholeSize), 'number'),
    span(escapeText(location), 'muted'),
  ].filter(({ text }) => text !== '');
  return parts.flatMap((part, index) => [index === 0 ? span('  ') : DOT, part]);
}

/** If the line is too long, drops the type and the share, and then the middle of the path. */
function suspectLine(facts: SuspectFacts, wholeSize: number, room: number): Line {
  const { path, remark } = facts;
  const cellsBeside = (figures: Line) => room - lineWidth(figures) - OTHER_CELLS;
  const isBrief = cellsBeside(figuresOf(facts, wholeSize, false)) < path.length;
  const figures = figuresOf(facts, wholeSize, isBrief);
  const cells = Math.max(MIN_PATH_CELLS, cellsBeside(figures));
  const whole = [span(escapeText(path), 'key')];
  const start = fitLine(whole, Math.floor((cells * 2) / 3));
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
