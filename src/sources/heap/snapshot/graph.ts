// A snapshot as a graph in typed arrays. Its nodes are called objects here, since `Node` is a row
// of the tree. An object or an edge is its position in those arrays.
import { StringTable, type StringTableData } from './string-table.js';
import { bisect } from '#core/bisect.js';

/** Each file numbers its own types. These are the numbers that they are read into. */
export const ObjectType = {
  hidden: 0,
  array: 1,
  string: 2,
  object: 3,
  code: 4,
  closure: 5,
  regexp: 6,
  number: 7,
  native: 8,
  synthetic: 9,
  'concatenated string': 10,
  'sliced string': 11,
  symbol: 12,
  bigint: 13,
  'object shape': 14,
} as const;

export const EdgeType = {
  context: 0,
  element: 1,
  property: 2,
  internal: 3,
  hidden: 4,
  shortcut: 5,
  weak: 6,
} as const;

export const ROOT = 0;
/** No object, or no edge. */
export const NONE = -1;

export interface SourcePosition {
  readonly scriptId: number;
  /** From 0. */
  readonly line: number;
  readonly column: number;
  /** The place by the script's source map. This line counts from 1. */
  readonly original?: { readonly file: string; readonly line: number };
}

/** A variable of a compiled script, as its source has it. */
export interface SourceVariable {
  readonly name: string;
  readonly file: string | undefined;
  readonly isTopLevel: boolean;
}

/** Plain data, which can be moved between threads. */
export interface GraphData {
  /** By `ObjectType`, and then any that this V8 has besides. */
  readonly typeNames: readonly string[];
  readonly types: Uint8Array;
  readonly names: Uint32Array;
  readonly ids: Uint32Array;
  readonly selfSizes: Float64Array;
  /** An object's edges end where the next one's begin. */
  readonly firstEdges: Uint32Array;
  readonly edgeTypes: Uint8Array;
  /** An index for element and hidden edges, else a string. */
  readonly edgeNames: Uint32Array;
  readonly targets: Uint32Array;
  readonly strings: StringTableData;
  /** For DOM nodes: 1 if in the document, 2 if detached. */
  readonly domStates: Uint8Array;
  /** Where a function, or an object's constructor, is written: 1 + an index into `positions`. */
  readonly positionNumbers: Uint32Array;
  readonly positions: readonly SourcePosition[];
  /** One function of each script, which leads to the script's name. */
  readonly functionOfScript: ReadonlyMap<number, number>;
  /** For each string that names a WeakMap entry, the id of that WeakMap's table. */
  readonly weakTableIds: Uint32Array;
  /** By compiled name, for each ScopeInfo and each ES module's exports. The edges are renamed. */
  readonly sourceVariables?: ReadonlyMap<number, ReadonlyMap<string, SourceVariable>>;
  /** Which scripts keep minified names, and why. */
  readonly namingProblems?: readonly string[];
  /** Memory outside the heap that belongs to no object. */
  readonly extraBytes: number;
}

export const hasNumberForName = (edgeType: number): boolean =>
  edgeType === EdgeType.element || edgeType === EdgeType.hidden;

/** V8 lists an object's named slots first or last, so the middle of a long list is not searched. */
const MAX_EDGES_AT_EACH_END = 500;

/** Ways to read single objects. Passes over the whole graph use `data`. */
export class Graph {
  readonly strings: StringTable;
  readonly count: number;
  #wordBytes: number | undefined;

  constructor(readonly data: GraphData) {
    this.strings = new StringTable(data.strings);
    this.count = data.types.length;
  }

  /** 4 where V8 compresses pointers, as in browsers, else 8. */
  get wordBytes(): number {
    const isShape = (size: number, object: number) => size > 0 && this.is(object, 'system / Map');
    this.#wordBytes ??= (this.data.selfSizes.find(isShape) ?? Infinity) < 64 ? 4 : 8;
    return this.#wordBytes;
  }

  type(object: number): number {
    return this.data.types[object]!;
  }

  name(object: number): string {
    return this.strings.at(this.data.names[object]!);
  }

  /** Whether the object has this name. A string's name is its text, so strings never match. */
  is(object: number, name: string): boolean {
    return object !== NONE && this.type(object) !== ObjectType.string && this.name(object) === name;
  }

  id(object: number): number {
    return this.data.ids[object]!;
  }

  /** Searches all objects, so it is not for use in a loop. */
  withId(id: number): number {
    return this.data.ids.indexOf(id);
  }

  selfSize(object: number): number {
    return this.data.selfSizes[object]!;
  }

  position(object: number): SourcePosition | undefined {
    return this.data.positions[this.data.positionNumbers[object]! - 1];
  }

  firstEdge(object: number): number {
    return this.data.firstEdges[object]!;
  }

  edgesEnd(object: number): number {
    return this.data.firstEdges[object + 1]!;
  }

  *edges(object: number): Generator<number> {
    if (object === NONE) return;
    for (let edge = this.firstEdge(object); edge < this.edgesEnd(object); edge++) yield edge;
  }

  edgeType(edge: number): number {
    return this.data.edgeTypes[edge]!;
  }

  edgeName(edge: number): string {
    const name = this.data.edgeNames[edge]!;
    return hasNumberForName(this.edgeType(edge)) ? String(name) : this.strings.at(name);
  }

  target(edge: number): number {
    return this.data.targets[edge]!;
  }

  /** The object that an edge starts from. */
  origin(edge: number): number {
    return bisect(0, this.count - 1, (object) => this.edgesEnd(object) <= edge);
  }

  /** The target of the edge with this name, or `NONE`. `object` may be `NONE`. */
  follow(object: number, name: string, edgeType: number = EdgeType.internal): number {
    if (object === NONE) return NONE;
    const [first, end] = [this.firstEdge(object), this.edgesEnd(object)];
    for (let edge = first; edge < end; edge++) {
      if (edge === first + MAX_EDGES_AT_EACH_END) {
        edge = Math.max(edge, end - MAX_EDGES_AT_EACH_END);
      }
      if (this.edgeType(edge) === edgeType && this.edgeName(edge) === name) {
        return this.target(edge);
      }
    }
    return NONE;
  }

  /**
   * A WeakMap's value has two edges to it: from its key, and from the table. This gives the id of
   * the table for both, and 0 for any other edge.
   */
  weakTableId(edge: number): number {
    if (this.edgeType(edge) !== EdgeType.internal) return 0;
    return this.data.weakTableIds[this.data.edgeNames[edge]!]!;
  }

  /** Whether the edge keeps its target alive. A WeakMap's value is kept by its key. */
  retains(origin: number, edge: number): boolean {
    if (this.edgeType(edge) === EdgeType.weak) return false;
    const tableId = this.weakTableId(edge);
    return tableId === 0 || tableId !== this.id(origin);
  }
}
