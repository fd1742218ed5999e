// Finding objects by a search of the whole heap, which stops the program while it lasts.
import type { Runtime } from 'node:inspector';
import { createRequire } from 'node:module';
import { getHeapStatistics } from 'node:v8';
import { functionName, isObject, ownData, isPrototype } from '#sources/values/reflect.js';
import {
  fetchValue,
  inputHandleId,
  OBJECT_GROUP,
  post,
  withInput,
} from '#sources/values/inspector/inspector.js';
import { namespaces } from './node-internals.js';

/** V8 collects garbage several times first. Measured on a heap of small objects. */
const STALL_MS_PER_MEGABYTE = 15;

export function expectedStallMs(): number {
  return (getHeapStatistics().used_heap_size / 1e6) * STALL_MS_PER_MEGABYTE;
}

/** `stops the program for about 0.2 s` */
export function stallWarning(searches = 1): string {
  const seconds = Math.max(0.1, (searches * expectedStallMs()) / 1000);
  return `stops the program for about ${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
}

/** All live objects that inherit from `prototype`. */
export function objectsInheriting(prototype: object): object[] {
  const objects = withInput(prototype, () => {
    const parameters = { prototypeObjectId: inputHandleId(), objectGroup: OBJECT_GROUP };
    const reply = post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', parameters);
    return reply && fetchValue(reply.objects);
  });
  return Array.from((objects ?? []) as object[]);
}

/** A minified class has its name only where it is exported. */
function exportsNamed(name: string): unknown[] {
  const modules = Object.values(createRequire(import.meta.url).cache);
  const exported = modules.map((module) => module && ownData(module, 'exports'));
  return [...exported, ...namespaces().values()]
    .filter(isObject)
    .map((each) => ownData(each, name));
}

function classesNamed(name: string): object[] {
  const functions = objectsInheriting(Function.prototype);
  const exported = new Set(exportsNamed(name));
  return functions.filter(
    (each) => typeof each === 'function' && (functionName(each) === name || exported.has(each)),
  );
}

/** Takes a class, or its name, which costs an extra search. */
export function instancesOf(wanted: unknown): object[] {
  const types = typeof wanted === 'string' ? classesNamed(wanted) : [wanted].filter(isObject);
  const prototypes = types.map((type) => ownData(type, 'prototype')).filter(isObject);
  if (prototypes.length === 0 && typeof wanted !== 'string') {
    throw new TypeError('instancesOf takes a class, or the name of one');
  }
  return prototypes.flatMap(objectsInheriting).filter((object) => !isPrototype(object));
}
