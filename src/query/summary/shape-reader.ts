// Reading the shape of a value: from a sample at once, and then from all of it.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { KnownData } from './known-data.js';
import { MAX_COMPUTED_DEPTH } from '#core/tree/nodes.js';
import { createPacer } from '#core/write/walking.js';
import { samplePositions } from '../positions.js';
import { recordsOf } from '../result-node.js';
import { scan } from '../scan/scan.js';
import {
  addUnopened,
  argumentsOf,
  emptyShape,
  fieldOf,
  MAX_SHAPE_DEPTH,
  mergeInto,
  recordOf,
  type Shape,
} from './shape.js';
import { cached } from '#core/cached.js';

const SAMPLE_CHILDREN = 1000;
const SAMPLE_VALUES = 10_000;
/** A graph can have endless paths. Beyond this many, the sample's shape is used. */
const MAX_PLACES = 20_000;
/** A live object takes far longer to read than one in a file. */
const MAX_LIVE_PLACES = 1000;
const MAX_REMEMBERED_OBJECTS = 4_000_000;
const LABEL = 'Reading types';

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

interface Container {
  readonly node: Node;
  /** The instance's identity, not its data's, which may be made anew each time. */
  readonly identity: Node['identity'];
  readonly shape: Shape;
  readonly parent?: Container;
  readonly depth: number;
  readonly computedDepth: number;
  readonly known: KnownData;
}

function isCircular({ identity, parent }: Container): boolean {
  for (let above = parent; identity && above; above = above.parent) {
    if (above.identity === identity) return true;
  }
  return false;
}

interface ShapeReading {
  readonly shape: Shape;
  /** Whether some of the value was not read. */
  readonly isPartial: boolean;
}

/** Adds the node to a shape. Gives it back if it is a container whose children are unread. */
function add(given: Node, shape: Shape, parent?: Container): Container | undefined {
  const known = parent?.known ?? new KnownData();
  const node = known.dataOf(given);
  const name = typeName(node);
  shape.count++;
  if (name !== undefined) {
    shape.names.add(name);
    return undefined;
  }
  const depth = (parent?.depth ?? 0) + 1;
  const computedDepth = (parent?.computedDepth ?? 0) + (given.computed ? 1 : 0);
  const container = { node, identity: given.identity, shape, parent, depth, computedDepth, known };
  if (!isCircular(container)) return container;
  shape.names.add('object /* circular */');
  return undefined;
}

const isOutOfBounds = ({ node, depth, computedDepth }: Container) =>
  depth > MAX_SHAPE_DEPTH || computedDepth > MAX_COMPUTED_DEPTH || (depth > 1 && node.unbounded);

/** Adds the children at these positions, and gives for each what `add` gave. */
function* open(
  container: Container,
  positions: Iterable<number>,
): Generator<Container | undefined> {
  const { node, shape } = container;
  const generic = GENERICS[node.kind];
  const shapes = generic ? argumentsOf(shape, generic) : [];
  const record = generic ? undefined : recordOf(shape);
  if (record) record.count++;
  if (!node.type.startsWith('Object')) record?.classes.add(node.type);

  const seen = new Set<Shape>();
  for (const index of positions) {
    if (record && node.children!.glance?.(index).isMetadata) continue;
    const child = node.children!.at(index);
    const { key } = child;
    if (child.isMetadata) continue;
    if (!container.known.has(child) && child.kind === 'fault' && !child.computed) continue;
    if (!record) {
      if (key.kind === 'entry') yield add(key.node, shapes[0]!, container);
      yield add(child, shapes.at(-1)!, container);
    } else if (key.kind === 'property') {
      const field = fieldOf(record, key.name);
      // A repeated key must not make up for a record that lacks it.
      if (seen.has(field)) field.count--;
      seen.add(field);
      yield add(child, field, container);
    }
  }
}

/** Reads level by level, so that one big branch cannot use up the budget of the others. */
function* sampleShape(root: Node): Task<ShapeReading> {
  const shape = emptyShape();
  const queue = [add(root, shape)];
  const isDue = createPacer();
  let isPartial = false;
  for (const container of queue) {
    if (!container) continue;
    if (isOutOfBounds(container) || queue.length > SAMPLE_VALUES) {
      isPartial = true;
      addUnopened(container.shape, GENERICS[container.node.kind]);
      continue;
    }
    const count = container.node.children?.count ?? 0;
    isPartial ||= count > SAMPLE_CHILDREN;
    for (const inner of open(container, samplePositions(count, SAMPLE_CHILDREN))) {
      queue.push(inner);
      if (isDue()) yield { label: LABEL, done: queue.length };
    }
  }
  return { shape, isPartial };
}

/** Reads depth first, in memory that does not grow with the number of values in a file. */
class WholeReader {
  isPartial = false;
  /** For each place, the objects that were read there. */
  readonly #places = new Map<Shape, Set<object | number>>();
  readonly #isDue = createPacer();
  #objectCount = 0;
  /** The position in the longest list so far. */
  #progress = { label: LABEL, done: 0, total: 0 };

  get hasGivenUp(): boolean {
    const maxPlaces = this.#objectCount > 0 ? MAX_LIVE_PLACES : MAX_PLACES;
    return this.#places.size > maxPlaces || this.#objectCount > MAX_REMEMBERED_OBJECTS;
  }

  *read(container: Container): Task {
    if (isOutOfBounds(container)) {
      this.isPartial = true;
      addUnopened(container.shape, GENERICS[container.node.kind]);
      return;
    }
    if (!this.#enters(container)) return;
    if (yield* this.#readFromFile(container)) return;
    for (const inner of open(container, this.#positionsIn(container.node))) {
      if (inner) yield* this.read(inner);
      if (this.hasGivenUp) return;
      if (this.#isDue()) yield { ...this.#progress };
    }
  }

  /** An object that was read at this place before has nothing to add. */
  #enters({ identity, shape, depth }: Container): boolean {
    const objects = cached(this.#places, shape, () => new Set());
    // Nearer to the top, an object cannot be met often enough to matter.
    if (!identity || depth <= 3) return true;
    if (objects.has(identity)) return false;
    objects.add(identity);
    this.#objectCount++;
    return true;
  }

  *#positionsIn({ children }: Node): Generator<number> {
    const count = children?.count ?? 0;
    const progress = { label: LABEL, done: 0, total: count };
    if (count > this.#progress.total) this.#progress = progress;
    for (; progress.done < count; progress.done++) yield progress.done;
  }

  *#readFromFile({ node, shape, depth }: Container): Task<boolean> {
    const isLong = node.kind === 'array' && (node.children?.count ?? 0) > SAMPLE_CHILDREN;
    const records = isLong ? recordsOf(node) : undefined;
    if (!records?.list.children?.file) return false;
    const itemShape = argumentsOf(shape, 'Array')[0]!;
    yield* scan(records, 0, { label: LABEL, work: { kind: 'shape', depth: depth + 1 } }, (part) => {
      mergeInto(itemShape, part.shape);
      this.isPartial ||= part.isTooDeep;
      return false;
    });
    return true;
  }
}

/** The shape of all of a value. `onSample` gets a first look at a large one. */
export function* shapeOf(
  root: Node,
  onSample: (reading: ShapeReading) => void,
): Task<ShapeReading> {
  const sample = yield* sampleShape(root);
  if (!sample.isPartial) return sample;
  onSample(sample);
  const shape = emptyShape();
  const reader = new WholeReader();
  yield* reader.read(add(root, shape)!);
  return reader.hasGivenUp ? sample : { shape, isPartial: reader.isPartial };
}
