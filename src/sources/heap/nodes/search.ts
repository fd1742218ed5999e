// Searches a heap's classes, property names, functions and strings at once.
import type { Task } from '#core/task.js';
import { clip, escapeText } from '#core/text/escape.js';
import { plural } from '#core/text/numbers.js';
import { span } from '#core/text/spans.js';
import type { Key, Node } from '#core/tree/node.js';
import { indexKey, labelKey } from '#core/tree/nodes.js';
import { escapeRegExp, type Pattern } from '#core/search/pattern.js';
import { isString } from '../objects/roles.js';
import { textOf } from '../objects/strings.js';
import { EdgeType, ObjectType, type Graph } from '../snapshot/graph.js';
import { classNode, objectGroupNode, type ObjectGroup } from './class-nodes.js';
import { ObjectNode } from './object-node.js';
import { container } from './plain-nodes.js';
import { classesBySize } from './report-node.js';
import type { HeapView } from './view.js';

const STRINGS_PER_STEP = 2000;
const OBJECTS_PER_STEP = 50_000;
const MAX_JOINED_LENGTH = 1024;
/** Text that a snapshot writes as it is. */
const UNESCAPED = /^[ !#-[\]-~]*$/;

/** A prefilter on the raw JSON of many strings, if the pattern has a literal that allows one. */
function quickTest({ needle }: Pattern): RegExp | undefined {
  if (!needle?.texts.every((text) => UNESCAPED.test(text))) return undefined;
  return new RegExp(needle.texts.map(escapeRegExp).join('|'), needle.ignoreCase ? 'i' : '');
}

function* matchingTexts({ strings }: Graph, pattern: Pattern): Task<Uint8Array> {
  const isMatch = new Uint8Array(strings.count);
  const mayMatch = quickTest(pattern);
  for (let start = 0; start < strings.count; start += STRINGS_PER_STEP) {
    const end = Math.min(strings.count, start + STRINGS_PER_STEP);
    if (mayMatch?.test(strings.source(start, end)) ?? true) {
      const texts = Array.from({ length: end - start }, (_, at) => strings.decode(start + at));
      isMatch.set(pattern.testAll(texts).map(Number), start);
    }
    yield { label: 'Searching names', done: start, total: strings.count };
  }
  return isMatch;
}

interface Matches {
  /** The objects that have each property or variable, by its name. */
  readonly owners: Map<number, number[]>;
  /** By their name. */
  readonly functions: Map<number, number[]>;
  readonly strings: number[];
}

function addTo(lists: Map<number, number[]>, name: number, object: number): void {
  if (!lists.has(name)) lists.set(name, []);
  lists.get(name)!.push(object);
}

function* findMatches({ heap }: HeapView, pattern: Pattern): Task<Matches> {
  const { graph } = heap;
  const { types, names, firstEdges, edgeTypes, edgeNames } = graph.data;
  const isMatch = yield* matchingTexts(graph, pattern);
  const matches: Matches = { owners: new Map(), functions: new Map(), strings: [] };
  let joined: number[] = [];

  function visit(object: number): void {
    const [type, name] = [types[object], names[object]!];
    if (type === ObjectType.closure && isMatch[name]) addTo(matches.functions, name, object);
    // The pieces of a joined string are found as that string.
    if (isString(graph, object) && !isPiece(object)) {
      if (type === ObjectType['concatenated string']) joined.push(object);
      else if (type === ObjectType.string && isMatch[name]) matches.strings.push(object);
    }
    for (let edge = firstEdges[object]!, end = firstEdges[object + 1]!; edge < end; edge++) {
      const isNamed = edgeTypes[edge] === EdgeType.property || edgeTypes[edge] === EdgeType.context;
      if (isNamed && isMatch[edgeNames[edge]!]) addTo(matches.owners, edgeNames[edge]!, object);
    }
  }
  /** Whether it is searched as part of a joined string. Pieces of a long one are searched alone. */
  function isPiece(object: number): boolean {
    const whole = heap.dominator(object);
    if (types[whole] !== ObjectType['concatenated string']) return false;
    return types[object] !== ObjectType.string || heap.retainedSize(whole) < MAX_JOINED_LENGTH / 2;
  }

  for (let next = 0; next < graph.count;) {
    const end = Math.min(graph.count, next + OBJECTS_PER_STEP);
    while (next < end && joined.length < STRINGS_PER_STEP) visit(next++);
    const results = pattern.testAll(
      joined.map((each) => textOf(graph, each, MAX_JOINED_LENGTH).text),
    );
    matches.strings.push(...joined.filter((_, index) => results[index]));
    joined = [];
    yield { label: 'Searching objects', done: next, total: graph.count };
  }
  return matches;
}

function namedGroups(view: HeapView, lists: Map<number, number[]>, what: 'property' | 'function') {
  const largestFirst = [...lists].sort(([, a], [, b]) => b.length - a.length);
  return largestFirst.map(([nameIndex, objects]) => (key: Key) => {
    const name = view.heap.graph.strings.at(nameIndex);
    const count = objects.length;
    const group: ObjectGroup = {
      count,
      objects: () => objects,
      record: () => ({ [what]: name, count }),
      summary: (room) =>
        what === 'property'
          ? [
              span(`.${escapeText(clip(name, room))}`, 'key'),
              span(` in ${plural(count, 'object')}`, 'muted'),
            ]
          : [
              span(`ƒ ${escapeText(clip(name, room))}()`, 'function'),
              span(` ${plural(count, 'closure')}`, 'muted'),
            ],
    };
    return objectGroupNode(view, group, key);
  });
}

export function* searchHeap(view: HeapView, pattern: Pattern): Task<Node> {
  const { owners, functions, strings } = yield* findMatches(view, pattern);
  const numbers = classesBySize(view);
  const isMatch = pattern.testAll(numbers.map((number) => view.heap.data.classes[number]!.name));
  const classes = numbers.filter((_, index) => isMatch[index]);
  const rows = [
    ...classes.map((number) => (key: Key) => classNode(view, number, key)),
    ...namedGroups(view, owners, 'property'),
    ...namedGroups(view, functions, 'function'),
  ];
  const count = rows.length + strings.length;
  const plain = count === 0 ? pattern.asPlainText() : undefined;
  if (plain) return yield* searchHeap(view, plain);

  const at = (index: number) =>
    rows[index]?.(indexKey(index)) ??
    new ObjectNode(view, strings[index - rows.length]!, indexKey(index));
  const counts = [
    plural(classes.length, 'class', 'classes'),
    plural(owners.size, 'property', 'properties'),
    plural(functions.size, 'function'),
    plural(strings.length, 'string'),
  ].filter((text) => !text.startsWith('0 '));
  const summary = () => [span(counts.join(', ') || 'nothing found', 'muted')];
  return container(labelKey(`/${pattern.source}`), 'array', { count, at }, { summary });
}
