// The classes that a program's own modules define.
import { types } from 'node:util';
import type { Task } from '#core/task.js';
import {
  functionSource,
  isObject,
  ownData,
  ownKeys,
  prototypeChain,
} from '#sources/values/reflect.js';
import { closureOf } from '../debugger/closures.js';
import type { Program } from './modules.js';
import { shownFunctionName } from '#sources/values/source-names.js';
import { bindingsOf } from '../source-names/mapped-scripts.js';

const DECLARATION = /\bclass\s+([A-Z][\w$]*)\s*(?:\{|extends\b)/g;

/** A `class`, or a function whose prototype has been given methods. */
function isClass(value: unknown): value is object {
  if (typeof value !== 'function') return false;
  const prototype = ownData(value, 'prototype');
  if (!isObject(prototype)) return false;
  return functionSource(value).startsWith('class') || ownKeys(prototype).length > 1;
}

function firstMember(value: object): unknown {
  if (types.isMap(value)) return Map.prototype.values.call(value).next().value;
  if (types.isSet(value)) return Set.prototype.values.call(value).next().value;
  return ownData(value, 0);
}

/** The value's classes. Instances count, as V8 drops a class's variable if no function uses it. */
function classesOf(value: unknown): object[] {
  if (!isObject(value)) return [];
  const prototypes = [value, firstMember(value)].filter(isObject).flatMap(prototypeChain);
  const constructors = prototypes.map((prototype) => ownData(prototype, 'constructor'));
  return [value, ...prototypes, ...constructors].filter(isClass);
}

function exportedValues(exports: unknown): unknown[] {
  // An ES module's exports are among its variables.
  if (!isObject(exports) || types.isModuleNamespaceObject(exports)) return [];
  const keys = Array.isArray(exports) || ArrayBuffer.isView(exports) ? [] : ownKeys(exports);
  return [exports, ...keys.map((key) => ownData(exports, key))];
}

export interface ClassEntry {
  readonly name: string;
  /** Absent if only its declaration was seen. */
  readonly type?: object;
}

/** In order of their names. */
export function* findClasses({ own }: Program): Task<ClassEntry[]> {
  const ownScripts = new Set(own.flatMap(({ scriptIds }) => [...scriptIds]));
  const ownFiles = new Set(own.map(({ file }) => file));
  function isOwnClass(type: object): boolean {
    const closure = closureOf(type);
    if (!closure || !ownScripts.has(closure.scriptId)) return false;
    // A bundle has the classes of its libraries too.
    const { lineNumber, columnNumber = 0 } = closure.position;
    const original = bindingsOf(closure.scriptId)?.original.at(lineNumber, columnNumber);
    return !original || ownFiles.has(original.file);
  }
  const seen = new Set<object>();
  const classes = new Set<object>();
  for (const module of own) {
    for (const value of [
      module.sample,
      ...module.variables().values(),
      ...exportedValues(module.exports),
    ]) {
      for (const type of classesOf(value)) {
        if (!seen.has(type) && isOwnClass(type)) classes.add(type);
        seen.add(type);
      }
      yield;
    }
  }
  const found = Array.from(classes, (type) => ({
    name: shownFunctionName(type) || 'anonymous',
    type,
  }));
  const declared = new Set<string>();
  for (const { source = '' } of own) {
    for (const [, name] of source.matchAll(DECLARATION)) declared.add(name!);
    yield;
  }
  for (const { name } of found) declared.delete(name);
  const entries = [...found, ...Array.from(declared, (name) => ({ name }))];
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}
