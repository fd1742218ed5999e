// The kind, type name and text of a value.
import { types } from 'node:util';
import type { Kind } from '#core/tree/node.js';
import { pureValue } from './inspector/pure-calls.js';
import {
  findDescriptor,
  functionSource,
  getterOf,
  inheritsFrom,
  prototypeOf,
  readBuiltIn,
} from './reflect.js';
import { shownClassName, shownFunctionName, sourceNamesOf } from './source-names.js';

export function primitiveText(value: unknown): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

export function objectKind(object: object): Kind {
  if (typeof object === 'function') return 'function';
  if (Array.isArray(object)) return 'array';
  if (Reflect.getPrototypeOf(object) === Object.prototype) return 'object';
  if (types.isMap(object)) return 'map';
  if (types.isSet(object)) return 'set';
  if (types.isDate(object)) return 'date';
  if (types.isRegExp(object)) return 'regexp';
  if (types.isUint8Array(object) || types.isDataView(object)) return 'bytes';
  if (types.isAnyArrayBuffer(object)) return 'bytes';
  if (types.isTypedArray(object)) return 'array';
  if (types.isNativeError(object) || inheritsFrom(object, 'Error')) return 'error';
  return 'object';
}

/** A property's value if it is a string that can be read without effects. */
function readString(object: object, key: PropertyKey): string | undefined {
  const descriptor = findDescriptor(object, key);
  const getter = getterOf(descriptor);
  const value: unknown = getter ? pureValue(() => getter.call(object)) : descriptor?.value;
  return typeof value === 'string' ? value : undefined;
}

export function objectType(object: object, kind: Kind): string {
  if (types.isModuleNamespaceObject(object)) return 'Module';
  if (Reflect.getPrototypeOf(object) === null) return 'Object: null prototype';
  const name = shownClassName(object);
  if (kind === 'error' && name === 'Error') return readString(object, 'name') ?? name;
  if (name !== '' && name !== 'Object') return name;
  return readString(object, Symbol.toStringTag) ?? 'Object';
}

const MAX_PARAMETERS_LENGTH = 120;

function parameterList(source: string): string {
  const lone = /^(?:async\s+)?([\w$]+)\s*=>/.exec(source);
  if (lone) return `(${lone[1]})`;
  const start = source.indexOf('(');
  let depth = 0;
  for (let end = start; start >= 0 && end < start + MAX_PARAMETERS_LENGTH; end++) {
    if (source[end] === '(') depth++;
    if (source[end] === ')') depth--;
    if (depth > 0) continue;
    const inside = source.slice(start + 1, end).replace(/\s+/g, ' ');
    return `(${inside.trim().replace(/,$/, '')})`;
  }
  return '(…)';
}

/** `async ƒ load(id, options)` or `class Admin extends User`. */
function functionText(fn: object): string {
  const source = functionSource(fn);
  const name = shownFunctionName(fn);
  if (/^class[\s{]/.test(source)) {
    const parent = prototypeOf(fn);
    const parentName = parent ? shownFunctionName(parent) : '';
    return `class ${name || '(anonymous)'}${parentName && ` extends ${parentName}`}`;
  }
  const prefix = types.isAsyncFunction(fn) ? 'async ' : '';
  const star = types.isGeneratorFunction(fn) ? '*' : '';
  const names = sourceNamesOf(fn);
  const parameters = parameterList(source).replace(
    /[\w$]+/g,
    (word) => names?.parameter(word) ?? word,
  );
  return `${prefix}ƒ${star} ${name}${parameters}`;
}

const REGEXP_FLAGS = {
  hasIndices: 'd',
  global: 'g',
  ignoreCase: 'i',
  multiline: 'm',
  dotAll: 's',
  unicode: 'u',
  unicodeSets: 'v',
  sticky: 'y',
};

function regExpText(pattern: object): string {
  const flags = Object.entries(REGEXP_FLAGS)
    .filter(([name]) => readBuiltIn<boolean>(RegExp.prototype, name, pattern))
    .map(([, flag]) => flag);
  return `/${readBuiltIn<string>(RegExp.prototype, 'source', pattern)}/${flags.join('')}`;
}

function dateText(date: object): string {
  const time = Date.prototype.getTime.call(date);
  return Number.isNaN(time) ? 'Invalid Date' : new Date(time).toISOString();
}

function unbox(object: object): unknown {
  if (types.isStringObject(object)) return String.prototype.valueOf.call(object);
  if (types.isNumberObject(object)) return Number.prototype.valueOf.call(object);
  if (types.isBooleanObject(object)) return Boolean.prototype.valueOf.call(object);
  if (types.isSymbolObject(object)) return Symbol.prototype.valueOf.call(object);
  return BigInt.prototype.valueOf.call(object);
}

export function objectText(object: object, kind: Kind): string {
  switch (kind) {
    case 'function':
      return functionText(object);
    case 'date':
      return dateText(object);
    case 'regexp':
      return regExpText(object);
    case 'error':
      return readString(object, 'message') ?? '';
    default:
      return types.isBoxedPrimitive(object) ? primitiveText(unbox(object)) : '';
  }
}
