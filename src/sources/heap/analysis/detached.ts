import { EdgeType, ObjectType, type Graph } from '../snapshot/graph.js';

const ATTACHED = 1;
export const DETACHED = 2;

/** A browser marks only the DOM nodes that scripts have seen. This marks all that they reach. */
export function propagateDomStates(graph: Graph): void {
  const { domStates } = graph.data;
  const isNative = (object: number) => graph.type(object) === ObjectType.native;
  for (const state of [ATTACHED, DETACHED]) {
    const pending: number[] = [];
    for (let at = domStates.indexOf(state); at >= 0; at = domStates.indexOf(state, at + 1)) {
      if (isNative(at)) pending.push(at);
    }
    for (const object of pending) {
      for (const edge of graph.edges(object)) {
        const [type, target] = [graph.edgeType(edge), graph.target(edge)];
        if (type === EdgeType.hidden || type === EdgeType.weak) continue;
        if (domStates[target] !== 0 || !isNative(target)) continue;
        domStates[target] = state;
        pending.push(target);
      }
    }
  }
}
