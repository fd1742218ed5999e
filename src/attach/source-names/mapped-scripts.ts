// This folder shows a running program's variables under their source names. This file has the
// scripts with source maps that scry has met, and names their functions and classes.
import { shortPath } from '#core/runtime/paths.js';
import { scriptById, type Script } from '#sources/values/inspector/scripts.js';
import { functionName, functionSource } from '#sources/values/reflect.js';
import { useSourceNames, type SourceNames } from '#sources/values/source-names.js';
import { MAX_SCRIPT_LENGTH, ScriptBindings } from '#sources/values/bindings/script-bindings.js';
import { isMinified, mayBeRenamed } from '#sources/values/bindings/minified.js';
import { closureOf } from '../debugger/closures.js';
import { currentHeap } from '../memory/costs.js';
import { heapRoom } from '../memory/heap-limit.js';

/** The peak while parsing. */
const HEAP_BYTES_PER_CHARACTER = 100;

interface Entry {
  readonly script: Script;
  /** A string says why there are none. */
  bindings?: ScriptBindings | string;
}

const entries = new Map<string, Entry>();
let users = 0;

function analyse({ source = '', map, start }: Script): ScriptBindings | string {
  const { length } = source;
  if (length > MAX_SCRIPT_LENGTH) return 'it is too large';
  const hasRoom = length * HEAP_BYTES_PER_CHARACTER < heapRoom(currentHeap());
  if (!hasRoom) return 'the program is too short of memory';
  return ScriptBindings.of({ source, map: map!, start }) ?? 'scry cannot parse it';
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

/** Why the script's variables may not have the names that their author gave them. */
export function namingProblem(script: Script): string | undefined {
  const file = shortPath(script.file);
  if (script.map) {
    const bindings = entries.get(script.id)?.bindings;
    return typeof bindings === 'string'
      ? `${file} keeps its compiled names: ${bindings}`
      : undefined;
  }
  if (!isMinified(script.source ?? '')) return undefined;
  return script.namesMap
    ? `${file} is minified, and its source map is missing or damaged`
    : `${file} is minified, and has no source map`;
}

function sourceNamesOf(fn: object): SourceNames | undefined {
  const text = functionSource(fn);
  const isClass = /^class[\s{]/.test(text);
  const hasShortParameter = !isClass && /^[^(]*\([\w$][,)=]|^\w=>/.test(text);
  const isRenamed = mayBeRenamed(functionName(fn));
  const closure = isRenamed || hasShortParameter ? closureOf(fn) : undefined;
  const scope =
    closure &&
    bindingsOf(closure.scriptId)?.functionAt(closure.position, isClass ? 'class' : 'function');
  if (!scope) return undefined;
  return {
    name: isRenamed ? scope.name : undefined,
    parameter: (name) => scope.bindings.get(name)?.name ?? name,
  };
}
