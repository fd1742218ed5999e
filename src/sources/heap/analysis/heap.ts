import { Graph, ROOT, type GraphData } from '../snapshot/graph.js';
import { NO_CLASS, type HeapClass } from './classes.js';
import { membersOf, type Groups } from './groups.js';

/** Plain data, which can be moved between threads. The arrays are by object. */
export interface HeapData {
  readonly graph: GraphData;
  readonly retainedSizes: Float64Array;
  readonly dominators: Uint32Array;
  readonly dominated: Groups;
  readonly classes: readonly HeapClass[];
  readonly classOf: Uint32Array;
  readonly instances: Groups;
  /** See `findShortestPaths`. */
  readonly holders: Uint32Array;
}

/** A graph with its sizes, classes and paths. Lists of objects are largest first. */
export class Heap {
  readonly graph: Graph;

  constructor(readonly data: HeapData) {
    this.graph = new Graph(data.graph);
  }

  get totalSize(): number {
    return this.retainedSize(ROOT) + this.data.graph.extraBytes;
  }

  retainedSize(object: number): number {
    return this.data.retainedSizes[object]!;
  }

  shallowSize(object: number): number {
    const lessChild = (size: number, child: number) => size - this.retainedSize(child);
    return this.dominated(object).reduce(lessChild, this.retainedSize(object));
  }

  dominator(object: number): number {
    return this.data.dominators[object]!;
  }

  dominated(object: number): Uint32Array {
    return membersOf(this.data.dominated, object);
  }

  classOf(object: number): HeapClass | undefined {
    const number = this.data.classOf[object]!;
    return number === NO_CLASS ? undefined : this.data.classes[number];
  }

  instances(classNumber: number): Uint32Array {
    return membersOf(this.data.instances, classNumber);
  }

  /** The objects from a root to this one, without `ROOT` itself. None for garbage. */
  pathTo(object: number): number[] {
    const { holders } = this.data;
    const path: number[] = [];
    if (holders[object] === 0) return path;
    for (let step = object; step > ROOT; step = holders[step]! - 1) path.push(step);
    return path.reverse();
  }
}
