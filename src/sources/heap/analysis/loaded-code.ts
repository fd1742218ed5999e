// Recognises the memory that a program takes by loading its code, which is no leak.
import { nameOfScript } from '../objects/functions.js';
import { isString } from '../objects/roles.js';
import { NONE, ObjectType, type Graph } from '../snapshot/graph.js';
import type { Heap } from './heap.js';
import { similarityKey } from './holders.js';

/** Node's tables of modules, and a JSON file that was required. */
const MODULE_PATH = /(?:› require|require\.cache|Module\._cache|\.loadCache|\.json › exports)$/;
const MODULE_CLASS = /^(?:ModuleWrap|ModuleJob|ModuleLoader|LoadCache)$/;
/** Fewer functions than this may be a few handlers that hold a leak. */
const MIN_VARIOUS_FUNCTIONS = 50;

/** The file whose source this string is, or is a copy of. */
export function fileWithSource(graph: Graph, text: number): string | undefined {
  if (!isString(graph, text)) return undefined;
  const { types, names, selfSizes } = graph.data;
  // A string's name is only its start, so a copy must have the same size too.
  const isCopy = (source: number) =>
    names[source] === names[text] && Math.abs(selfSizes[source]! - selfSizes[text]!) < 1000;
  let found: string | undefined;
  for (let object = 0; object < graph.count && !found; object++) {
    if (types[object] !== ObjectType.code) continue;
    const source = graph.follow(object, 'source');
    if (source === NONE || (source !== text && !isCopy(source))) continue;
    // Node may have compiled the same text without a name first, to see what it exports.
    found = nameOfScript(graph, object);
  }
  return found === '' ? 'eval' : found;
}

/** Whether most are functions with code of their own. A leak has many closures of the same code. */
export function areVariousFunctions(heap: Heap, objects: readonly number[]): boolean {
  if (objects.length < MIN_VARIOUS_FUNCTIONS) return false;
  if (heap.graph.type(objects[0]!) !== ObjectType.closure) return false;
  return new Set(objects.map((each) => similarityKey(heap, each))).size > objects.length / 2;
}

export function isModuleTable(graph: Graph, object: number, path: string): boolean {
  const isObject = graph.type(object) === ObjectType.object;
  return MODULE_PATH.test(path) || (isObject && MODULE_CLASS.test(graph.name(object)));
}
