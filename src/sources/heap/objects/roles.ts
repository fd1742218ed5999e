// Distinguishes a program's values from V8's own objects, whose names differ between versions.
import { NONE, ObjectType, type Graph } from '../snapshot/graph.js';

const ENGINE_NAME = /^(?:system \/|Node \/|blink::|cppgc::|std::|InternalNode|\(|v8::)/;

export function isString(graph: Graph, object: number): boolean {
  const type = graph.type(object);
  return (
    type === ObjectType.string ||
    type === ObjectType['concatenated string'] ||
    type === ObjectType['sliced string']
  );
}

/** Whether it is the V8 object `system / KIND`, which newer versions follow with details. */
export function isSystem(graph: Graph, object: number, kind: string): boolean {
  if (object === NONE || isString(graph, object)) return false;
  const name = graph.name(object);
  return name === `system / ${kind}` || name.startsWith(`system / ${kind} / `);
}

/** Whether the object is a Context: the variables that closures share. */
export const isScope = (graph: Graph, object: number): boolean =>
  isSystem(graph, object, 'Context');

export const isCodeOrShape = (type: number): boolean =>
  type === ObjectType.code || type === ObjectType['object shape'];

/** An object or a function that a program could hold. */
export function isProgramObject(graph: Graph, object: number): boolean {
  const type = graph.type(object);
  if (type === ObjectType.closure || type === ObjectType.regexp) return true;
  if (type !== ObjectType.object && type !== ObjectType.native) return false;
  return !ENGINE_NAME.test(graph.name(object)) && constantOf(graph, object) === undefined;
}

export function isProgramValue(graph: Graph, object: number): boolean {
  return isString(graph, object) || isProgramObject(graph, object);
}

const CONSTANTS = new Set(['true', 'false', 'null', 'undefined']);

/** `true`, `false`, `null` or `undefined`, if it is one of them. */
export function constantOf(graph: Graph, object: number): string | undefined {
  const type = graph.type(object);
  if (type !== ObjectType.hidden && type !== ObjectType.native) return undefined;
  const name = graph.name(object);
  if (name !== 'system / Oddball') return CONSTANTS.has(name) ? name : undefined;
  // An oddball's first string is its `toString` value.
  const text = [...graph.edges(object)].map((edge) => graph.target(edge));
  const spelling = text.find((each) => isString(graph, each));
  const spelled = spelling === undefined ? '' : graph.name(spelling);
  return CONSTANTS.has(spelled) ? spelled : undefined;
}

/** V8's placeholder for a deleted entry or an uninitialised variable. */
export function isHole(graph: Graph, object: number): boolean {
  const type = graph.type(object);
  if (type !== ObjectType.hidden && type !== ObjectType.native) return false;
  if (isSystem(graph, object, 'Hole')) return true;
  return isSystem(graph, object, 'Oddball') && constantOf(graph, object) === undefined;
}
