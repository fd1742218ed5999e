// Merging many values into the one type that describes them all.
import { createPacer, MAX_COMPUTED_DEPTH, type Node } from '../../src/lens/kit.js';
import type { Lines } from './lines.js';
import { samplePositions } from './records.js';

const MOST_CHILDREN = 1000;
const MOST_VALUES = 50_000;
const DEEPEST = 20;

/** The union of all values that were seen in one place. */
export interface Shape {
  /** How many values. For a field, fewer than its record's count means that it is optional. */
  count: number;
  /** Types that need no more than a name. */
  readonly names: Set<string>;
  /** Type arguments by generic type: `Array`, `Set` or `Map`. */
  readonly generics: Map<string, Shape[]>;
  record?: RecordShape;
}

export interface RecordShape {
  count: number;
  readonly classes: Set<string>;
  readonly fields: Map<string, Shape>;
}

export function emptyShape(): Shape {
  return { count: 0, names: new Set(), generics: new Map() };
}

function argumentsOf(shape: Shape, generic: string): Shape[] {
  const known = shape.generics.get(generic);
  if (known) return known;
  const created = generic === 'Map' ? [emptyShape(), emptyShape()] : [emptyShape()];
  shape.generics.set(generic, created);
  return created;
}

function recordOf(shape: Shape): RecordShape {
  return (shape.record ??= { count: 0, classes: new Set(), fields: new Map() });
}

function fieldOf({ fields }: RecordShape, name: string): Shape {
  if (!fields.has(name)) fields.set(name, emptyShape());
  return fields.get(name)!;
}

export function mergeInto(target: Shape, source: Shape): Shape {
  target.count += source.count;
  for (const name of source.names) target.names.add(name);
  for (const [generic, shapes] of source.generics) {
    argumentsOf(target, generic).forEach((shape, index) => mergeInto(shape, shapes[index]!));
  }
  if (source.record) {
    const record = recordOf(target);
    record.count += source.record.count;
    for (const name of source.record.classes) record.classes.add(name);
    for (const [name, field] of source.record.fields) mergeInto(fieldOf(record, name), field);
  }
  return target;
}

const GENERICS: Partial<Record<Node['kind'], string>> = { array: 'Array', set: 'Set', map: 'Map' };

const OPAQUE_CLASS = /^(?:Promise|WeakMap|WeakSet|WeakRef)$/;
const BUILT_IN_CLASS =
  /^(?:(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|URL|URLSearchParams|Headers|FormData|Blob|Request|Response|AbortSignal|String|Number|Boolean)$/;

/** The type of a value that is not looked into, or `undefined` for one that is. */
function typeName({ kind, type }: Node): string | undefined {
  switch (kind) {
    case 'object':
    case 'array':
      if (type === 'WeakMap') return 'WeakMap<object, unknown>';
      if (OPAQUE_CLASS.test(type)) return `${type}<${type === 'Promise' ? 'unknown' : 'object'}>`;
      return BUILT_IN_CLASS.test(type) ? type : undefined;
    case 'map':
    case 'set':
      return undefined;
    case 'bytes':
      return /^(?:Buffer|DataView|(?:Shared)?ArrayBuffer)$/.test(type) ? type : 'Uint8Array';
    case 'error':
      return 'Error';
    case 'function':
      return 'Function';
    case 'date':
      return 'Date';
    case 'regexp':
      return 'RegExp';
    case 'hole':
      return 'undefined';
    case 'notice':
    case 'fault':
      return 'unknown';
    default:
      return kind;
  }
}

interface Visit {
  readonly node: Node;
  readonly shape: Shape;
  readonly parent?: Visit;
  readonly depth: number;
  readonly computedDepth: number;
}

function isCircular({ node: { identity }, parent }: Visit): boolean {
  for (let above = parent; identity && above; above = above.parent) {
    if (above.node.identity === identity) return true;
  }
  return false;
}

/** Reads level by level, so that one big branch cannot use up the budget of the others. */
export class ShapeReader {
  isSampled = false;
  readonly #queue: Visit[] = [];
  readonly #isDue = createPacer();
  #values = 0;

  *read(node: Node): Lines<Shape> {
    const shape = emptyShape();
    this.#add(node, shape);
    for (const visit of this.#queue) {
      const isTooDeep = visit.depth > DEEPEST || visit.computedDepth > MAX_COMPUTED_DEPTH;
      if (isCircular(visit)) visit.shape.names.add('object /* circular */');
      else if (isTooDeep || this.#values > MOST_VALUES) this.#skip(visit);
      else yield* this.#open(visit);
    }
    return shape;
  }

  #add(node: Node, shape: Shape, parent?: Visit): void {
    const name = typeName(node);
    this.#values++;
    shape.count++;
    if (name !== undefined) {
      shape.names.add(name);
      return;
    }
    const depth = (parent?.depth ?? 0) + 1;
    const computedDepth = (parent?.computedDepth ?? 0) + (node.computed ? 1 : 0);
    this.#queue.push({ node, shape, parent, depth, computedDepth });
  }

  #skip({ node, shape }: Visit): void {
    const generic = GENERICS[node.kind];
    this.isSampled = true;
    if (generic) argumentsOf(shape, generic);
    else if (!shape.record) shape.names.add('object');
  }

  *#open(visit: Visit): Lines {
    const { node, shape } = visit;
    const generic = GENERICS[node.kind];
    const shapes = generic ? argumentsOf(shape, generic) : [];
    const record = generic ? undefined : recordOf(shape);
    if (record) record.count++;
    if (!node.type.startsWith('Object')) record?.classes.add(node.type);

    const count = node.children?.count ?? 0;
    const seen = new Set<string>();
    this.isSampled ||= count > MOST_CHILDREN;
    for (const index of samplePositions(count, MOST_CHILDREN)) {
      if (this.#isDue()) yield { label: 'Reading types', done: this.#values };
      const child = node.children!.at(index);
      const { key } = child;
      if (child.aside || (child.kind === 'fault' && !child.computed)) continue;
      if (!record) {
        if (key.kind === 'entry') this.#add(key.node, shapes[0]!, visit);
        this.#add(child, shapes.at(-1)!, visit);
      } else if (key.kind === 'property') {
        const field = fieldOf(record, key.name);
        this.#add(child, field, visit);
        // A repeated key must not make up for a record that lacks it.
        if (seen.has(key.name)) field.count--;
        seen.add(key.name);
      }
    }
  }
}
