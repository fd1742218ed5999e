// The scripts with source maps that scry has met, and the names that their functions have there.
import { getHeapStatistics } from 'node:v8';
import { shortPath } from '#core/runtime/paths.js';
import { scriptById, type Script } from '#sources/values/inspector/scripts.js';
import { functionName, functionSource } from '#sources/values/reflect.js';
import { useSourceNames, type SourceNames } from '#sources/values/source-names.js';
import type { Position } from '../debugger/break-locations.js';
import { closureOf } from '../debugger/closures.js';
import { ScriptBindings, type BindingScope } from './bindings.js';

/** Parsing stops the program for about a quarter of a second for each megabyte. */
const MAX_SCRIPT_LENGTH = 8 * 2 ** 20;
/** The syntax tree is garbage at once, but it must fit. */
const HEAP_BYTES_PER_CHARACTER = 100;
const SAMPLE_LENGTH = 100_000;
const MIN_MINIFIED_LINE_LENGTH = 300;

interface Entry {
  readonly script: Script;
  /** A string says why there are none. */
  bindings?: ScriptBindings | string;
}

const entries = new Map<string, Entry>();
let users = 0;

function analyse(script: Script): ScriptBindings | string {
  const { length } = script.source ?? '';
  if (length > MAX_SCRIPT_LENGTH) return 'it is too large';
  const hasRoom = length * HEAP_BYTES_PER_CHARACTER < getHeapStatistics().total_available_size;
  if (!hasRoom) return 'the program is too short of memory';
  return ScriptBindings.of(script) ?? 'scry cannot parse it';
}

/** Remembers the script for when the debugger is off. Call it while the debugger is on. */
export function noteScript(script: Script): void {
  if (entries.has(script.id) || !script.map || script.source === undefined) return;
  if (entries.size === 0) useSourceNames(sourceNamesOf);
  entries.set(script.id, { script });
}

export function bindingsOf(scriptId: string): ScriptBindings | undefined {
  const script = scriptById(scriptId);
  if (script) noteScript(script);
  const entry = entries.get(scriptId);
  if (entry) entry.bindings ??= analyse(entry.script);
  return typeof entry?.bindings === 'object' ? entry.bindings : undefined;
}

/** Keeps the scripts until the returned function has been called by every caller. */
export function keepMappedScripts(): () => void {
  users++;
  return () => {
    if (--users > 0) return;
    entries.clear();
    useSourceNames(undefined);
  };
}

/** In development, webpack wraps each module in an `eval`, which makes it a script of its own. */
export function onlyWrapsScripts({ source = '' }: Script): boolean {
  return /^eval\(.*\\n\/\/# sourceURL=/m.test(source);
}

function isMinified({ source = '' }: Script): boolean {
  const sample = source.slice(0, SAMPLE_LENGTH).replace(/\/\/# source.*/, '');
  const hasShortNames = /[(,][a-z],[a-z][,)]/.test(sample);
  return hasShortNames && sample.length / sample.split('\n').length > MIN_MINIFIED_LINE_LENGTH;
}

/** Why the script's variables may not have the names that their author gave them. */
export function namingProblem(script: Script): string | undefined {
  const file = shortPath(script.file);
  if (script.map) {
    const bindings = entries.get(script.id)?.bindings;
    return typeof bindings === 'string'
      ? `${file} keeps its compiled names: ${bindings}`
      : undefined;
  }
  if (!isMinified(script) || onlyWrapsScripts(script)) return undefined;
  return script.namesMap
    ? `${file} is minified, and its source map is missing or damaged`
    : `${file} is minified, and has no source map`;
}

/** Empty, short, or with what bundlers add to keep two names apart: `_Cart`, `Cart2`, `Cart$1`. */
export function mayBeRenamed(name: string): boolean {
  return /^.{0,3}$|^_|\d$/.test(name);
}

/** The scope of the function or class that V8 locates at this position. */
export function functionScopeAt(
  scriptId: string,
  position: Position,
  kind: 'function' | 'class' = 'function',
): BindingScope | undefined {
  return bindingsOf(scriptId)
    ?.scopesAt(position)
    .find((scope) => scope.kind === kind);
}

function sourceNamesOf(fn: object): SourceNames | undefined {
  const text = functionSource(fn);
  const isClass = /^class[\s{]/.test(text);
  const hasShortParameter = !isClass && /^[^(]*\([\w$][,)=]|^\w=>/.test(text);
  const isRenamed = mayBeRenamed(functionName(fn));
  const closure = isRenamed || hasShortParameter ? closureOf(fn) : undefined;
  const scope =
    closure && functionScopeAt(closure.scriptId, closure.position, isClass ? 'class' : 'function');
  if (!scope) return undefined;
  return {
    name: isRenamed ? scope.name : undefined,
    parameter: (name) => scope.bindings.get(name)?.name ?? name,
  };
}
