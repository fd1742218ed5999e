// Plain objects are grouped by their keys, by the rules of Chrome DevTools: each list of keys that
// is common makes a class, and an object joins the class with the most keys that it has all of.
import { EdgeType, type Graph } from '../snapshot/graph.js';

const MAX_NAME_LENGTH = 120;
const MIN_OBJECTS = 2;
const MIN_SHARE = 1 / 1000;
/** An object with more keys is a dictionary, and is not entered in the trie of key lists. */
const MAX_SHARED_KEYS = 200;

/** The keys of some plain objects, as indexes of strings. */
interface KeyList {
  readonly keys: readonly number[];
  count: number;
}

interface TrieNode {
  next?: Map<number, TrieNode>;
  list?: number;
}

/** Assigns a number to each distinct list of keys. */
export class KeyLists {
  readonly all: KeyList[] = [];
  readonly #graph: Graph;
  readonly #trie: TrieNode = {};

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Counts the object, and returns the number of its list. */
  add(object: number): number {
    const { firstEdges, edgeTypes, edgeNames } = this.#graph.data;
    const [first, end] = [firstEdges[object]!, firstEdges[object + 1]!];
    let node = this.#trie;
    if (end - first > MAX_SHARED_KEYS) node = {};
    else {
      for (let edge = first; edge < end; edge++) {
        if (edgeTypes[edge] === EdgeType.property) node = this.#childOf(node, edgeNames[edge]!);
      }
    }
    if (node.list === undefined) {
      const keys: number[] = [];
      for (let edge = first; edge < end; edge++) {
        if (edgeTypes[edge] === EdgeType.property) keys.push(edgeNames[edge]!);
      }
      node.list = this.all.push({ keys, count: 0 }) - 1;
    }
    this.all[node.list]!.count++;
    return node.list;
  }

  #childOf(node: TrieNode, key: number): TrieNode {
    node.next ??= new Map();
    let next = node.next.get(key);
    if (!next) {
      next = {};
      node.next.set(key, next);
    }
    return next;
  }
}

export interface KeyClass {
  /** `{id, name}` */
  readonly name: string;
  readonly keys: readonly string[];
}

function keyClassOf(graph: Graph, list: KeyList): KeyClass {
  const keys: string[] = [];
  let name = '{';
  for (const index of list.keys) {
    const key = graph.strings.at(index);
    if (key === '__proto__') continue;
    const shown = /[,'"{}]/.test(key) ? JSON.stringify(key) : key;
    if (name.length > 1 && name.length + shown.length > MAX_NAME_LENGTH) break;
    name += name.length > 1 ? `, ${shown}` : shown;
    keys.push(key);
  }
  return { name: `${name}}`, keys };
}

/** The classes in the order in which they claim objects: most keys first, then commonest. */
export function commonKeyClasses(graph: Graph, lists: readonly KeyList[]): KeyClass[] {
  const byName = new Map<string, KeyClass & { count: number }>();
  let total = 0;
  for (const list of lists) {
    total += list.count;
    const keyClass = keyClassOf(graph, list);
    const known = byName.get(keyClass.name);
    if (known) known.count += list.count;
    else if (keyClass.keys.length > 0) {
      byName.set(keyClass.name, { ...keyClass, count: list.count });
    }
  }
  return [...byName.values()]
    .filter(({ count }) => count >= Math.max(MIN_OBJECTS, total * MIN_SHARE))
    .sort((a, b) => b.keys.length - a.keys.length || b.count - a.count);
}

/** Returns a function that names the class of plain objects with these keys. */
export function keyClassNamer(classes: readonly KeyClass[]): (keys: readonly string[]) => string {
  const byFirstKey = new Map<string, number[]>();
  for (const [rank, { keys }] of classes.entries()) {
    byFirstKey.set(keys[0]!, [...(byFirstKey.get(keys[0]!) ?? []), rank]);
  }
  return (keys) => {
    const candidates = keys.flatMap((key) => byFirstKey.get(key) ?? []).sort((a, b) => a - b);
    const own = new Set(candidates.length > 0 ? keys : []);
    const match = candidates.find((rank) => hasAll(own, keys, classes[rank]!.keys));
    return match === undefined ? 'Object' : classes[match]!.name;
  };
}

/** A key can be there twice: all symbols without a description have one name. */
function hasAll(own: Set<string>, keys: readonly string[], wanted: readonly string[]): boolean {
  const countIn = (list: readonly string[], key: string) => list.filter((k) => k === key).length;
  return wanted.every((key, index) => {
    const isRepeat = wanted.indexOf(key) < index;
    return isRepeat ? countIn(keys, key) >= countIn(wanted, key) : own.has(key);
  });
}
