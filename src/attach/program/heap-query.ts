// Finding objects by a search of the whole heap, which stops the program while it lasts.
import type { Runtime } from 'node:inspector';
import { createRequire } from 'node:module';
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { InputError } from '#core/errors.js';
import {
  functionName,
  isObject,
  ownData,
  isPrototype,
  prototypeChain,
  prototypeOf,
  functionSource,
} from '#sources/values/reflect.js';
import {
  fetchValue,
  inputHandleId,
  isScrySession,
  OBJECT_GROUP,
  post,
  withInput,
} from '#sources/values/inspector/inspector.js';
import { enableDebugger, scriptById } from '#sources/values/inspector/scripts.js';
import { closureOf } from '../debugger/closures.js';
import { isScryFile } from '#sources/values/inspector/file-kinds.js';
import { memoryShortage, SEARCH } from '../memory/costs.js';
import { withForcedCollections } from '../memory/gc-check.js';
import { namespaces } from './node-internals.js';
import { shownFunctionName } from '#sources/values/source-names.js';

/** The attaches in progress that were given `--yes`. */
const consents = new Set<AbortSignal>();

export function allowTightSearches(until: AbortSignal): void {
  consents.add(until);
  until.addEventListener('abort', () => consents.delete(until));
}

/** Why the user must be asked before a search, or `undefined` if there is no need. */
export function searchRisk(): string | undefined {
  return consents.size > 0 ? undefined : memoryShortage(SEARCH);
}

/** All live objects that inherit from `prototype`. Ask `searchRisk` first. */
export function objectsInheriting(prototype: object): object[] {
  const objects = withInput(prototype, () => {
    const parameters = { prototypeObjectId: inputHandleId(), objectGroup: OBJECT_GROUP };
    const reply = withForcedCollections(() =>
      post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', parameters),
    );
    return reply && fetchValue(reply.objects);
  });
  return (objects ?? []) as object[];
}

/** Filters in place, as a copy of a list of millions may not fit in the heap. */
function keepOnly(objects: object[], isKept: (object: object) => boolean): object[] {
  let count = 0;
  for (const object of objects) if (isKept(object)) objects[count++] = object;
  objects.length = count;
  return objects;
}

/** A minified class has its name only where it is exported. */
function exportsNamed(name: string): unknown[] {
  const modules = Object.values(createRequire(import.meta.url).cache);
  const exported = modules.map((module) => module && ownData(module, 'exports'));
  return [...exported, ...namespaces().values()]
    .filter(isObject)
    .map((each) => ownData(each, name));
}

/** Needs the debugger to be on. */
function isScryClass(type: unknown): boolean {
  const scriptId = typeof type === 'function' ? closureOf(type)?.scriptId : undefined;
  return isScryFile(scriptById(scriptId ?? '')?.file ?? '');
}

function classesNamed(name: string): object[] {
  const functions = objectsInheriting(Function.prototype);
  const exported = new Set(exportsNamed(name));
  // Finding a source name is slow, so it is done only for a `class`.
  const isNamed = (fn: object) =>
    functionName(fn) === name ||
    exported.has(fn) ||
    (!types.isProxy(fn) &&
      functionSource(fn).startsWith('class') &&
      shownFunctionName(fn) === name);
  return keepOnly(functions, (each) => typeof each === 'function' && isNamed(each));
}

function programInstances(classes: readonly object[]): object[] {
  const verdicts = new Map<object | null, boolean>();
  function isOfScry(object: object): boolean {
    const prototype = prototypeOf(object);
    const judge = () => prototype !== null && isScryClass(ownData(prototype, 'constructor'));
    return isScrySession(object) || cached(verdicts, prototype, judge);
  }
  const prototypes = classes.map((type) => ownData(type, 'prototype')).filter(isObject);
  // A class that extends another of the same name would have its instances counted twice.
  const bases = [...new Set(prototypes)].filter(
    (each) => !prototypeChain(each).some((link) => link !== each && prototypes.includes(link)),
  );
  const lists = bases.map(objectsInheriting);
  const stopDebugging = enableDebugger();
  try {
    for (const list of lists) keepOnly(list, (object) => !isPrototype(object) && !isOfScry(object));
  } finally {
    stopDebugging();
  }
  const [longest = [], ...others] = lists.sort((a, b) => b.length - a.length);
  for (const list of others) for (const object of list) longest.push(object);
  return longest;
}

/** Takes a class, or its name, which costs an extra search. `yes` goes ahead if memory is tight. */
export function instancesOf(wanted: unknown, options?: { yes?: boolean }): object[] {
  const isClass = isObject(wanted) && isObject(ownData(wanted, 'prototype'));
  if (!isClass && typeof wanted !== 'string') {
    throw new TypeError('instancesOf takes a class, or the name of one');
  }
  const risk = options?.yes === true ? undefined : searchRisk();
  if (risk) {
    throw new InputError(`${risk}. To go ahead, use --yes or instancesOf(…, { yes: true })`);
  }
  return programInstances(isClass ? [wanted] : classesNamed(wanted as string));
}
