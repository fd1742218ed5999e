// A heap object as a node, shown as the live object would be.
import type { Task } from '#core/task.js';
import { escapeText } from '#core/text/escape.js';
import { groupDigits, formatBytes } from '#core/text/numbers.js';
import { plainText, span, type Line } from '#core/text/spans.js';
import type { Children, ExtensionKind, Key, Kind, Node } from '#core/tree/node.js';
import { amended, concatenated, labelKey, listOf, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import { collectionKindOf } from '../objects/collections.js';
import { contentsOf, internalsOf } from '../objects/contents.js';
import { locationText } from '../objects/functions.js';
import { typeName } from '../objects/path-steps.js';
import { pathText, stepsAtEnds } from '../objects/path-text.js';
import { findRetainers, type Retainer } from '../objects/retainers.js';
import { isProgramObject } from '../objects/roles.js';
import { scalarOf, type HeapScalar } from '../objects/scalars.js';
import type { Slot } from '../objects/slots.js';
import { NONE, ObjectType } from '../snapshot/graph.js';
import { asTask, container, listFrom, lazyFields, plainNode, plainValue } from './plain-nodes.js';
import { briefSpans, functionText, headingSpans, isList, previewSpans } from './preview.js';
import { barSpans, keyPadding } from './sizes.js';
import type { HeapView } from './view.js';

/** Options for a node that is not a plain field of another object. */
interface ObjectRole {
  /** Starts the row with a bar for its share of this size. Its data is then a record with sizes. */
  readonly wholeSize?: number;
  /** Text before the object's own. */
  readonly prefix?: () => Line;
  /** For a row that may refer to one of its own ancestors, and must not be marked as a cycle. */
  readonly isReference?: boolean;
  /** How many levels of objects are written out. Deeper ones are written as their names. */
  readonly depth?: number;
}

const WRITTEN_DEPTH = 3;
/** Smaller sizes would only be noise beside a field. */
const MIN_SHOWN_SIZE = 1000;
const MAX_INTERNALS = 1000;

export class ObjectNode implements Node {
  readonly unbounded = true;
  readonly kind: Kind;
  readonly identity: number | undefined;
  readonly #view: HeapView;
  readonly #object: number;
  readonly #role: ObjectRole;
  readonly #scalar: HeapScalar | undefined;
  #children: Children | undefined;
  #summary: { isOpen: boolean; room: number; line: Line | undefined } | undefined;

  constructor(
    view: HeapView,
    object: number,
    readonly key: Key,
    role: ObjectRole = {},
  ) {
    this.#view = view;
    this.#object = object;
    this.#role = role;
    this.#scalar = scalarOf(view.heap.graph, object);
    this.kind = this.#scalar?.kind ?? this.#containerKind();
    this.identity = this.#scalar || role.isReference ? undefined : object + 1;
  }

  get type(): string {
    return this.#scalar && this.kind !== 'notice' ? this.kind : typeName(this.#graph, this.#object);
  }

  get note(): string | undefined {
    return this.#scalar?.isWhole === false ? 'the snapshot has only its start' : undefined;
  }

  get children(): Children | undefined {
    if (this.#scalar && this.#graph.type(this.#object) !== ObjectType['sliced string']) {
      return undefined;
    }
    return (this.#children ??= this.#contents(this.#role.depth));
  }

  text(): string {
    if (this.kind === 'function') return functionText(this.#graph, this.#object);
    if (!this.#scalar) return '';
    return this.#scalar.text + (this.#scalar.isWhole === false ? '…' : '');
  }

  value(): unknown {
    const { liveObject } = this.#view;
    const isLive = liveObject && isProgramObject(this.#graph, this.#object);
    return isLive ? liveObject(this.#graph.id(this.#object)) : this.lazyValue();
  }

  lazyValue(): unknown {
    if (this.kind === 'number') return Number(this.text());
    if (this.kind === 'boolean') return this.text() === 'true';
    if (this.kind === 'null') return null;
    if (this.kind === 'undefined' || this.kind === 'notice') return undefined;
    if (this.#scalar) return this.text();
    return plainValue(new ObjectNode(this.#view, this.#object, this.key));
  }

  /** Cached, since naming an object or joining a string can take a long search. */
  summary(isOpen: boolean, room: number): Line | undefined {
    if (this.#summary?.isOpen !== isOpen || this.#summary.room !== room) {
      this.#summary = { isOpen, room, line: this.#describe(isOpen, room) };
    }
    return this.#summary.line;
  }

  #describe(isOpen: boolean, room: number): Line | undefined {
    const { wholeSize, prefix } = this.#role;
    const size = this.#view.heap.retainedSize(this.#object);
    const showsSize = wholeSize === undefined && size >= MIN_SHOWN_SIZE;
    if (this.#scalar && wholeSize === undefined && !prefix && !showsSize) return undefined;

    return [
      ...(wholeSize === undefined ? [] : [keyPadding(this.key), ...barSpans(size, wholeSize)]),
      ...(prefix?.() ?? []),
      ...(showsSize && this.#scalar ? [span(`${formatBytes(size)} `, 'number')] : []),
      ...headingSpans(this.#graph, this.#object, room),
      ...(showsSize && !this.#scalar ? [span(` ${formatBytes(size)}`, 'number')] : []),
      ...(isOpen ? [] : previewSpans(this.#graph, this.#object, room)),
    ];
  }

  data(): Node | undefined {
    const { wholeSize, depth = WRITTEN_DEPTH } = this.#role;
    if (wholeSize !== undefined) {
      return container(this.key, 'object', concatenated(this.#sizeFields(), this.#ownFields()));
    }
    if (this.#scalar) return undefined;
    const isWritten = depth > 0 && this.kind !== 'function';
    if (!isWritten) {
      return plainNode(`[${plainText(briefSpans(this.#graph, this.#object))}]`, this.key);
    }
    // A top-level collection does not count as a level, so its items get the full depth.
    const isTop = this.#role.depth === undefined && this.kind !== 'object';
    const children = this.#contents(isTop ? depth : depth - 1);
    return container(this.key, 'object', children, { kind: this.kind, type: this.type });
  }

  extension(kind: ExtensionKind): (() => Task<Node[]>) | undefined {
    if (kind === 'retainers') return () => this.#retainerRows();
    return kind === 'fields' ? asTask(() => this.#internalRows()) : undefined;
  }

  get #graph() {
    return this.#view.heap.graph;
  }

  #containerKind(): Kind {
    if (this.#graph.type(this.#object) === ObjectType.closure) return 'function';
    if (isList(this.#graph, this.#object)) return 'array';
    const collection = collectionKindOf(this.#graph, this.#object);
    if (!collection) return 'object';
    return collection.endsWith('Map') ? 'map' : 'set';
  }

  #contents(depth: number | undefined): Children {
    const slots = contentsOf(this.#graph, this.#object);
    return { count: slots.length, at: (index) => this.#slotNode(slots.at(index)!, depth) };
  }

  #slotNode({ key: slotKey, object, remark }: Slot, depth?: number): Node {
    const nodeOf = (target: number, key: Key, text = 'unknown') =>
      target === NONE ? noticeNode(key, text) : new ObjectNode(this.#view, target, key, { depth });
    const key: Key =
      slotKey.kind === 'entry'
        ? { kind: 'entry', index: slotKey.index, node: nodeOf(slotKey.keyObject, ROOT_KEY) }
        : slotKey;
    const node = nodeOf(object, key, remark);
    return object === NONE && key.kind === 'label' ? amended(node, { isMetadata: true }) : node;
  }

  #sizeFields(): Children {
    const { heap } = this.#view;
    return lazyFields({
      heapId: () => this.#graph.id(this.#object),
      class: () => heap.classOf(this.#object)?.name ?? this.type,
      shallowSize: () => heap.shallowSize(this.#object),
      retainedSize: () => heap.retainedSize(this.#object),
    });
  }

  #ownFields(): Children {
    if (this.#scalar) return lazyFields({ value: () => this.text() });
    if (this.kind === 'function') {
      return lazyFields({ name: () => this.text(), location: () => this.#location() });
    }
    if (this.kind !== 'object') {
      return lazyFields({ items: () => contentsOf(this.#graph, this.#object).minItems });
    }
    return isProgramObject(this.#graph, this.#object) ? this.#contents(0) : listOf([]);
  }

  #location(): string {
    return locationText(this.#graph, this.#graph.position(this.#object));
  }

  #internalRows(): Node[] {
    const { heap } = this.#view;
    const facts = {
      Id: this.#graph.id(this.#object),
      ShallowSize: heap.shallowSize(this.#object),
      RetainedSize: heap.retainedSize(this.#object),
      ...(this.#location() && { Location: this.#location() }),
    };
    return [
      ...Object.entries(facts).map(([name, fact]) => plainNode(fact, labelKey(`[[${name}]]`))),
      ...internalsOf(this.#graph, this.#object, MAX_INTERNALS).map((slot) => this.#slotNode(slot)),
    ];
  }

  *#retainerRows(): Task<Node[]> {
    const retainers = yield* findRetainers(this.#view.heap, this.#object);
    const retainerNode = ({ object, via }: Retainer, key: Key) => {
      const prefix = () => [span(escapeText(via), 'key'), span(' in ', 'muted')];
      return new ObjectNode(this.#view, object, key, { prefix, isReference: true });
    };
    const children: Children = {
      count: retainers.length,
      at: (index) => retainerNode(retainers.at(index), { kind: 'index', index }),
    };
    const summary = (isOpen: boolean, room: number) => [
      span(`(${groupDigits(children.count)}) `, 'muted'),
      ...(isOpen || children.count === 0 ? [] : (children.at(0).summary?.(true, room) ?? [])),
      ...(isOpen || children.count < 2 ? [] : [span(', …', 'muted')]),
    ];
    return [
      pathNode(this.#view, this.#object, labelKey('kept by')),
      container(labelKey('retainers'), 'array', children, { summary }),
    ];
  }
}

/** The shortest path from a root to the object, which opens to each object on the way. */
export function pathNode(view: HeapView, object: number, key: Key): Node {
  const { graph } = view.heap;
  const path = view.heap.pathTo(object);
  if (path.length === 0) return noticeNode(key, 'no path from a root');
  const children = listFrom(stepsAtEnds(graph, path), (step) => {
    return new ObjectNode(view, step.object, labelKey(step.text), { isReference: true });
  });
  const text = pathText(graph, path).path;
  return container(key, 'array', children, {
    summary: () => [span(escapeText(text), 'key')],
    data: () => plainNode(text, key),
  });
}
