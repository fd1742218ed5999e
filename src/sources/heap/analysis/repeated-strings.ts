import { ObjectType, type Graph } from '../snapshot/graph.js';
import type { ArrayPool } from './array-pool.js';

export interface RepeatedString {
  /** One of the copies. */
  readonly example: number;
  readonly count: number;
  /** The size of all copies but one. */
  readonly wastedSize: number;
}

const MAX_LISTED = 1000;

/** V8 writes each text once, so copies share a name. Long texts are cut, so sizes must agree too. */
export function isCopyOf(graph: Graph, object: number, example: number): boolean {
  const { types, names, selfSizes } = graph.data;
  if (names[object] !== names[example] || types[object] !== ObjectType.string) return false;
  return selfSizes[object] === selfSizes[example];
}

export function findRepeatedStrings(graph: Graph, pool: ArrayPool): RepeatedString[] {
  const { types, names, selfSizes } = graph.data;
  const firstWithName = new Uint32Array(graph.strings.count);
  /** For the rare strings whose size differs from that of the first with their name. */
  const firstWithSize = new Map<string, number>();
  const extraCopies = pool.take();
  const repeated: number[] = [];
  for (let object = 1; object < graph.count; object++) {
    if (types[object] !== ObjectType.string || selfSizes[object] === 0) continue;
    let example = (firstWithName[names[object]!] ||= object);
    if (!isCopyOf(graph, object, example)) {
      const key = `${names[object]} ${selfSizes[object]}`;
      example = firstWithSize.get(key) ?? object;
      firstWithSize.set(key, example);
    }
    if (example === object) continue;
    if (extraCopies[example] === 0) repeated.push(example);
    extraCopies[example]!++;
  }
  const wasted = (example: number) => extraCopies[example]! * selfSizes[example]!;
  const worst = repeated
    .sort((a, b) => wasted(b) - wasted(a))
    .slice(0, MAX_LISTED)
    .map((example) => ({ example, count: extraCopies[example]! + 1, wastedSize: wasted(example) }));
  pool.release(extraCopies);
  return worst;
}
