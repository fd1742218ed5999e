// Turns a path through the heap into steps as the program sees them, skipping V8's objects.
import { clip, isIdentifier, quote } from '#core/text/escape.js';
import { EdgeType, NONE, ObjectType, ROOT, type Graph } from '../snapshot/graph.js';
import { collectionKindOf, keyOfValueAt } from './collections.js';
import { symbolLabel } from './fields.js';
import { isProgramValue, isScope, isString, isSystem } from './roles.js';
import { textOf } from './strings.js';
import { exportsOf } from './variables.js';

const MAX_KEY_LENGTH = 40;

export interface PathStep {
  readonly object: number;
  /** The step as text: `.name`, `[3]`, `.get("a")`, or a word such as a variable's name. */
  readonly text: string;
  /** `access` is written straight after the step before it. */
  readonly kind: 'access' | 'variable' | 'other';
  /** For a variable: the scope that has it. `NONE` for an export of a module. */
  readonly scope?: number;
}

function propertyAccess(name: string): string {
  if (isIdentifier(name.replace(/^#/, ''))) return `.${name}`;
  return symbolLabel(name) ?? `[${quote(clip(name, MAX_KEY_LENGTH))}]`;
}

/** The step along one edge, if it is a variable, a property, an element or a WeakMap value. */
export function stepAlong(graph: Graph, origin: number, edge: number): PathStep | undefined {
  const [object, name] = [graph.target(edge), graph.edgeName(edge)];
  const isOfProgram = graph.type(origin) !== ObjectType.native && isProgramValue(graph, origin);
  switch (graph.edgeType(edge)) {
    case EdgeType.context:
      return { object, text: name, kind: 'variable', scope: origin };
    case EdgeType.property:
      return { object, text: propertyAccess(name), kind: 'access' };
    case EdgeType.element:
      return isOfProgram ? { object, text: `[${name}]`, kind: 'access' } : undefined;
    default:
      if (graph.weakTableId(edge) === 0) return undefined;
      return { object, text: '(WeakMap value)', kind: 'other' };
  }
}

/** The best edge from one object to another: a variable, element or property if there is one. */
function edgeBetween(graph: Graph, origin: number, target: number): number {
  const { targets } = graph.data;
  const [first, end] = [graph.firstEdge(origin), graph.edgesEnd(origin)];
  const own = targets.subarray(first, end);
  let found = NONE;
  for (let at = own.indexOf(target); at >= 0; at = own.indexOf(target, at + 1)) {
    if (graph.edgeType(first + at) <= EdgeType.property) return first + at;
    if (found === NONE && graph.retains(origin, first + at)) found = first + at;
  }
  return found;
}

/** The step out of a Map's or a Set's table. */
export function entryStep(graph: Graph, owner: number, edge: number): PathStep | undefined {
  const kind = collectionKindOf(graph, owner);
  if (!kind) return undefined;
  const object = graph.target(edge);
  if (kind !== 'Map') return { object, text: '(member)', kind: 'other' };
  const key = keyOfValueAt(graph, graph.follow(owner, 'table'), edge);
  if (key === undefined) return { object, text: '(key)', kind: 'other' };
  const known =
    key !== NONE && isString(graph, key) ? textOf(graph, key, MAX_KEY_LENGTH) : undefined;
  const literal = known?.isWhole ? quote(clip(known.text, MAX_KEY_LENGTH)) : '…';
  return { object, text: `.get(${literal})`, kind: 'access' };
}

/** What to call an object that no name leads to. */
export function typeName(graph: Graph, object: number): string {
  if (isString(graph, object)) return 'string';
  const type = graph.type(object);
  if (type === ObjectType.closure) return 'Function';
  if (type === ObjectType.regexp) return 'RegExp';
  if (isScope(graph, object)) return '(closure scope)';
  if (isSystem(graph, object, 'JSProxy')) return 'Proxy';
  return graph.name(object) || `(${graph.data.typeNames[type]})`;
}

/** `path` runs from a root. Its root and its last object are always steps. */
export function stepsOf(graph: Graph, path: readonly number[]): PathStep[] {
  const steps: PathStep[] = [];
  // Of V8's lists of roots, the innermost says most: `(Stack roots)`.
  const firstPosition = Math.max(
    0,
    path.findLastIndex(
      (object) => graph.name(object).startsWith('(') && graph.type(object) === ObjectType.synthetic,
    ),
  );
  // The name of a step to a V8 box (a Cell) is carried over to the value inside.
  let carried: PathStep | undefined;
  for (const [position, object] of path.entries()) {
    const [owner = NONE, origin = NONE] = [path[position - 2], path[position - 1]];
    const edge = origin === NONE ? NONE : edgeBetween(graph, origin, object);
    let step = edge === NONE ? undefined : stepAlong(graph, origin, edge);
    if (!step && edge !== NONE && graph.follow(owner, 'table') === origin) {
      step = entryStep(graph, owner, edge);
    }
    if (!step && isSystem(graph, object, 'Cell')) {
      const name = exportsOf(graph, owner).get(object) ?? importedName(graph, owner, object);
      if (name) step = { object, text: name, kind: 'variable', scope: NONE };
    }
    // Every built-in function of a global refers to its realm, so that step is dropped.
    const isBuiltIn = position === 2 && graph.type(origin) === ObjectType.closure;
    if (isBuiltIn && isSystem(graph, object, 'NativeContext')) steps.pop();
    const isEnd = position === firstPosition || position === path.length - 1;
    if (!isEnd && !isProgramValue(graph, object)) {
      carried = step ?? carried;
      continue;
    }
    step ??= carried && { ...carried, object };
    steps.push(step ?? { object, text: typeName(graph, object), kind: 'other' });
    carried = undefined;
  }
  return steps;
}

/** The name of a box that this module imports, from the module that exports it. */
function importedName(graph: Graph, module: number, box: number): string | undefined {
  if (!isSystem(graph, module, 'SourceTextModule')) return undefined;
  for (const listEdge of graph.edges(module)) {
    for (const edge of graph.edges(graph.target(listEdge))) {
      const name = exportsOf(graph, graph.target(edge)).get(box);
      if (name) return name;
    }
  }
  return undefined;
}

/** The name of `object` in `holder`, or `''`. `owner` is the object before those on the path. */
export function nameInHolder(graph: Graph, [owner, holder, object]: [number, number, number]) {
  const edge = holder <= ROOT ? NONE : edgeBetween(graph, holder, object);
  if (edge === NONE) return '';
  const isInTable = graph.follow(owner, 'table') === holder;
  const step = (isInTable && entryStep(graph, owner, edge)) || stepAlong(graph, holder, edge);
  if (step) return step.text;
  return /^\d/.test(graph.edgeName(edge)) ? '' : `[[${graph.edgeName(edge)}]]`;
}
