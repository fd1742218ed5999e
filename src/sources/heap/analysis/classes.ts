// Sorting objects into classes, named and counted as in Chrome DevTools.
import { scriptName } from '../objects/functions.js';
import { ObjectType, ROOT, type Graph, type SourcePosition } from '../snapshot/graph.js';
import type { ArrayPool } from './array-pool.js';
import { DETACHED } from './detached.js';
import type { Groups } from './groups.js';
import { commonKeyClasses, keyClassNamer, KeyLists, type KeyClass } from './key-lists.js';

export interface HeapClass {
  readonly name: string;
  /** Of its constructor. Classes of one name from different places stay apart. */
  readonly position: SourcePosition | undefined;
  count: number;
  shallowSize: number;
  retainedSize: number;
}

/** The class of an object with no size of its own, such as a part that is counted with its owner. */
export const NO_CLASS = 0x7fffffff;

/** A group of objects that are sure to share a class. Plain objects get their class later. */
interface Kind {
  readonly name: string;
  readonly position?: SourcePosition;
  /** The script of that position, in a form that is the same in another process. */
  readonly script?: string;
  /** For plain objects. */
  readonly keys?: readonly string[];
}

export interface Kinds {
  readonly kinds: readonly Kind[];
  /** By object. */
  readonly kindOf: Uint32Array;
  readonly keyClasses: readonly KeyClass[];
}

const CLASS_OF_TYPE = new Map([
  ['hidden', '(system)'],
  ['code', '(compiled code)'],
  ['closure', 'Function'],
  ['regexp', 'RegExp'],
]);

/** An element's name has its attributes, which its class leaves out. */
function ownClassName(graph: Graph, object: number): string {
  const name = graph.name(object).replace(/^((?:Detached )?<[^ ]*) .*/s, '$1>');
  const isDetached =
    graph.data.domStates[object] === DETACHED && graph.type(object) === ObjectType.native;
  return isDetached ? `Detached ${name}` : name;
}

/** Tells scripts apart by name, and those of one name by their order. */
function scriptKeys(graph: Graph): (scriptId: number) => string {
  const keys = new Map<number, string>();
  const counts = new Map<string, number>();
  for (const scriptId of [...graph.data.functionOfScript.keys()].sort((a, b) => a - b)) {
    const name = scriptName(graph, scriptId);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    keys.set(scriptId, `${name}#${counts.get(name)}`);
  }
  return (scriptId) => keys.get(scriptId) ?? String(scriptId);
}

export function findKinds(graph: Graph, sizes: Float64Array, kindOf: Uint32Array): Kinds {
  const { types, names, positionNumbers, domStates, typeNames } = graph.data;
  const kinds: Kind[] = typeNames.map((type) => ({ name: CLASS_OF_TYPE.get(type) ?? `(${type})` }));
  const keyLists = new KeyLists(graph);
  const scriptKey = scriptKeys(graph);
  /** By name and then by what else tells kinds apart: position, key list or DOM state. */
  const known = new Map<number, { isPlain: boolean; variants: Map<number, number> }>();

  function kindByName(object: number, isNative: boolean): number {
    let named = known.get(names[object]!);
    if (!named) {
      named = { isPlain: graph.name(object) === 'Object', variants: new Map() };
      known.set(names[object]!, named);
    }
    const list = named.isPlain && !isNative ? keyLists.add(object) : -1;
    const place = isNative ? -1 - domStates[object]! : positionNumbers[object]!;
    const variant = list < 0 ? place : place * graph.count + list;
    let kind = named.variants.get(variant);
    if (kind === undefined) {
      kind = kinds.length;
      const position = isNative ? undefined : graph.position(object);
      kinds.push({
        name: ownClassName(graph, object),
        position,
        script: position && scriptKey(position.scriptId),
        keys: keyLists.all[list]?.keys.map((key) => graph.strings.at(key)),
      });
      named.variants.set(variant, kind);
    }
    return kind;
  }

  for (let object = 0; object < graph.count; object++) {
    const type = types[object]!;
    const hasOwnName = type === ObjectType.object || type === ObjectType.native;
    const kind = hasOwnName ? kindByName(object, type === ObjectType.native) : type;
    kindOf[object] = sizes[object] === 0 ? NO_CLASS : kind;
  }
  return { kinds, kindOf, keyClasses: commonKeyClasses(graph, keyLists.all) };
}

/** Assigns numbers to classes. Two snapshots that are compared share one table. */
export class ClassTable {
  readonly classes: HeapClass[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #nameForKeys;

  constructor(keyClasses: readonly KeyClass[]) {
    this.#nameForKeys = keyClassNamer(keyClasses);
  }

  /**
   * The class of each object. It overwrites `kindOf`. With `mayHaveMoved`, a class at an unknown
   * source position joins a known class of the same name, since the code may have been edited.
   */
  classify(
    { kinds, kindOf }: Kinds,
    objectCount: number,
    { mayHaveMoved = false } = {},
  ): Uint32Array {
    const placed = mayHaveMoved
      ? [...this.classes.entries()].filter(([, { position }]) => position)
      : [];
    const byName = new Map(placed.map(([number, { name }]) => [name, number]));
    const classOfKind = Uint32Array.from(kinds, (kind) => this.#numberOf(kind, byName));
    for (let object = 0; object < objectCount; object++) {
      if (kindOf[object] !== NO_CLASS) kindOf[object] = classOfKind[kindOf[object]!]!;
    }
    return kindOf;
  }

  #numberOf(
    { name: ownName, keys, position, script }: Kind,
    byName: ReadonlyMap<string, number>,
  ): number {
    const name = keys ? this.#nameForKeys(keys) : ownName;
    const key = `${script}:${position?.line}:${position?.column}:${name}`;
    if (!this.#numbers.has(key)) {
      if (position && byName.has(name)) return byName.get(name)!;
      this.#numbers.set(key, this.classes.length);
      this.classes.push({ name, position, count: 0, shallowSize: 0, retainedSize: 0 });
    }
    return this.#numbers.get(key)!;
  }
}

export function countInstances(classes: HeapClass[], classOf: Uint32Array, sizes: Float64Array) {
  for (let object = 0; object < sizes.length; object++) {
    if (classOf[object] === NO_CLASS) continue;
    const heapClass = classes[classOf[object]!]!;
    heapClass.count++;
    heapClass.shallowSize += sizes[object]!;
  }
}

/** Added to a class number on the stack, marks where the walk leaves an instance of that class. */
const LEAVING = 0x80000000;

/** An instance that another of its class dominates is counted with that one, and not again. */
export function sumRetainedSizes(
  classes: HeapClass[],
  classOf: Uint32Array,
  retainedSizes: Float64Array,
  { starts, members }: Groups,
  pool: ArrayPool,
): void {
  const isAbove = new Uint8Array(classes.length);
  const stack = pool.take();
  let height = 0;
  stack[height++] = ROOT;
  while (height > 0) {
    const entry = stack[--height]!;
    if (entry >= LEAVING) {
      isAbove[entry - LEAVING] = 0;
      continue;
    }
    const number = classOf[entry]!;
    if (number !== NO_CLASS && !isAbove[number]) {
      classes[number]!.retainedSize += retainedSizes[entry]!;
      isAbove[number] = 1;
      stack[height++] = LEAVING + number;
    }
    for (let at = starts[entry]!; at < starts[entry + 1]!; at++) stack[height++] = members[at]!;
  }
  pool.release(stack);
}
