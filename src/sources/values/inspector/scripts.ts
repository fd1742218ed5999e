// The scripts that V8 has compiled. V8 lists them only while its debugger is on.
import type { Debugger } from 'node:inspector';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { onInspectorEvent, post } from './inspector.js';
import { loadSourceMap, sourcePath, sourcePathsOf, splitLines } from './source-maps.js';

/** Lines and columns count from 0. */
export type Position = Pick<Debugger.Location, 'lineNumber' | 'columnNumber'>;

type ScriptEvent = Pick<Debugger.ScriptParsedEventDataType, 'scriptId' | 'url'> &
  Partial<Debugger.ScriptParsedEventDataType>;

const fetchSource = (scriptId: string) =>
  post<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId })?.scriptSource;

/** Code as V8 runs it. */
export class Script {
  readonly id: string;
  readonly #event: ScriptEvent;
  #map: { loaded: TraceMap | undefined } | undefined;
  #file: string | undefined;
  #source: string | undefined;
  #lines: string[] | undefined;

  constructor(event: ScriptEvent) {
    this.id = event.scriptId;
    this.#event = event;
  }

  /** A path, a name such as `node:fs`, or `''` for evaluated code. */
  get file(): string {
    return (this.#file ??= sourcePath(this.#event.url));
  }

  get isBuiltIn(): boolean {
    return this.file.startsWith('node:');
  }

  /** It must first be read while the debugger is on. */
  get source(): string | undefined {
    return (this.#source ??= fetchSource(this.id));
  }

  /** The source, shifted by the offset that it was compiled with, as V8's positions are. */
  get lines(): readonly string[] {
    if (this.#lines || this.source === undefined) return this.#lines ?? [];
    const { startLine = 0, startColumn = 0 } = this.#event;
    const padding = '\n'.repeat(Math.max(0, startLine)) + ' '.repeat(Math.max(0, startColumn));
    const lines = splitLines(padding + this.source).slice(Math.max(0, -startLine));
    if (startColumn < 0 && startLine === 0) lines[0] = lines[0]!.slice(-startColumn);
    return (this.#lines = lines);
  }

  /** Where its first character is, as V8 counts. */
  get start(): Position {
    return { lineNumber: this.#event.startLine ?? 0, columnNumber: this.#event.startColumn ?? 0 };
  }

  /** Whether it refers to a source map, which may be missing. */
  get namesMap(): boolean {
    return Boolean(this.#event.sourceMapURL);
  }

  get map(): TraceMap | undefined {
    this.#map ??= { loaded: loadSourceMap(this.file, this.#event.sourceMapURL) };
    return this.#map.loaded;
  }

  /** The files that it was compiled from, in the order of its source map. */
  get sources(): readonly string[] {
    return this.map ? sourcePathsOf(this.map) : [];
  }
}

const scripts = new Map<string, Script>();
let debuggerUsers = 0;
let stopCollecting: (() => void) | undefined;

function addScript(event: ScriptEvent): void {
  // Each evaluation of a breakpoint's condition is an unnamed script, so these would pile up.
  if (event.url !== '' || event.sourceMapURL) scripts.set(event.scriptId, new Script(event));
}

/** V8 frees a pause's handles only at `Debugger.resume`, which an in-process pause never sends. */
export function releasePauseHandles(): void {
  post('Runtime.releaseObjectGroup', { objectGroup: 'backtrace' });
}

/** Keeps the debugger on until the returned function is called. Several callers can share it. */
export function enableDebugger(): () => void {
  if (debuggerUsers++ === 0) {
    stopCollecting = onInspectorEvent('Debugger.scriptParsed', addScript);
    // V8 would otherwise keep the source of every script that is collected.
    post('Debugger.enable', { maxScriptsCacheSize: 0 });
  }
  return () => {
    if (--debuggerUsers > 0) return;
    post('Debugger.disable');
    releasePauseHandles();
    stopCollecting?.();
    scripts.clear();
  };
}

/** Needs the debugger to be on. `undefined` for evaluated code. */
export function scriptById(id: string): Script | undefined {
  return scripts.get(id);
}

/** Needs the debugger to be on. */
export function loadedScripts(): Script[] {
  return [...scripts.values()];
}

function withDebugger<Result>(work: () => Result): Result {
  const release = enableDebugger();
  try {
    return work();
  } finally {
    release();
  }
}

export function loadedScriptFiles(): ReadonlySet<string> {
  return withDebugger(() => new Set(loadedScripts().map(({ file }) => file)));
}

/** Cached, since a class's methods are asked for one after the other. */
let lastRead: Script | undefined;

/** The script with its source read, whether or not the debugger is on. */
export function readScript(scriptId: string): Script | undefined {
  if (lastRead?.id === scriptId) return lastRead;
  return withDebugger(() => {
    const script = scriptById(scriptId) ?? new Script({ scriptId, url: '' });
    return script.source === undefined ? undefined : (lastRead = script);
  });
}
