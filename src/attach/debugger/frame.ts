// The call frames of a pause. After it, their variables can still be read, but not assigned.
import type { Debugger, Runtime } from 'node:inspector';
import { InputError } from '#core/errors.js';
import type { Variables } from '#sources/values/expressions/expression.js';
import {
  bridge,
  BRIDGE,
  fetchValues,
  post,
  takeOutput,
} from '#sources/values/inspector/inspector.js';
import { type Script, scriptById } from '#sources/values/inspector/scripts.js';
import { isScryFile, type SourceLine, sourceLineAt } from './source-lines.js';
import { UNAVAILABLE, valuesOf, type Values } from './variables.js';

const MAX_FRAMES = 200;

/** A `with` scope is the program's own object, whose getters must not run. */
const isReadable = ({ type }: Debugger.Scope) => type !== 'global' && type !== 'with';

export function functionKeyOf({ location, functionLocation }: Debugger.CallFrame): string {
  return `${location.scriptId}:${functionLocation?.lineNumber}:${functionLocation?.columnNumber}`;
}

export class Frame implements Variables {
  readonly name: string;
  readonly self: unknown;
  readonly location: Debugger.Location;
  /** The same for every call of one function. */
  readonly functionKey: string;
  /** The variables of the function and its blocks. */
  readonly locals: Values = new Map();
  /** The variables of the enclosing functions and of the module. */
  readonly closures: Values = new Map();
  /** The names among `closures` that are the module's. */
  readonly moduleNames = new Set<string>();
  onAssign: (() => void) | undefined;
  readonly #script: Script | undefined;
  /** Set while the program is paused in this frame. */
  #id: string | undefined;

  constructor(callFrame: Debugger.CallFrame) {
    this.name = callFrame.functionName;
    this.#id = callFrame.callFrameId;
    this.location = callFrame.location;
    this.functionKey = functionKeyOf(callFrame);
    this.#script = scriptById(callFrame.location.scriptId);

    const scopes = callFrame.scopeChain.filter(isReadable);
    const handles = [callFrame.this, ...scopes.map(({ object }) => object)];
    const [self, ...objects] = fetchValues(handles);
    this.self = self;
    // At the top level of an ES module there is no function, and all is local.
    const lastLocal = scopes.findIndex(({ type }) => type === 'local');
    const outermost = scopes.findLastIndex(({ type }) => type === 'closure' || type === 'module');
    objects.forEach((object, index) => {
      const isLocal = lastLocal < 0 || index <= lastLocal;
      for (const [name, value] of valuesOf(object as object)) {
        if (this.locals.has(name) || this.closures.has(name)) continue;
        (isLocal ? this.locals : this.closures).set(name, value);
        if (!isLocal && index >= outermost) this.moduleNames.add(name);
      }
    });
  }

  get isPaused(): boolean {
    return this.#id !== undefined;
  }

  get names(): string[] {
    return [...this.locals.keys(), ...this.closures.keys()];
  }

  /** `undefined` for evaluated code. */
  get sourceLine(): SourceLine | undefined {
    return this.#script && sourceLineAt(this.#script, this.location);
  }

  get(name: string): unknown {
    this.#reread(name);
    const value = this.#valuesWith(name).get(name);
    if (value === UNAVAILABLE) throw new ReferenceError(`${name} has no value at this point`);
    return value;
  }

  set(name: string, value: unknown): void {
    if (this.#id === undefined) {
      throw new InputError(`${name} cannot be assigned: the program has left this frame`);
    }
    bridge.output = value;
    const failure = this.#evaluate(`${name} = ${BRIDGE}.output`);
    takeOutput();
    if (failure) throw new InputError(`${name} cannot be assigned: ${failure}`);
    if (!Object.is(this.get(name), value)) {
      throw new InputError(`${name} cannot be assigned: V8 has optimised this function`);
    }
    this.onAssign?.();
  }

  /** Picks up changes made by code that has run during the pause. */
  rereadAll(): void {
    for (const name of this.names) this.#reread(name);
  }

  /** Call this before the program resumes. */
  leave(): void {
    this.#id = undefined;
  }

  #valuesWith(name: string): Values {
    return this.locals.has(name) ? this.locals : this.closures;
  }

  #reread(name: string): void {
    if (this.#id === undefined) return;
    const failure = this.#evaluate(`${BRIDGE}.output = ${name}`);
    const value = takeOutput();
    if (!failure) this.#valuesWith(name).set(name, value);
  }

  /** Returns the error message if it fails. */
  #evaluate(expression: string): string | undefined {
    const reply = post<Runtime.EvaluateReturnType>('Debugger.evaluateOnCallFrame', {
      callFrameId: this.#id,
      expression: `void (${expression})`,
      objectGroup: 'backtrace',
      silent: true,
    });
    if (!reply) return 'V8 refuses';
    if (!reply.exceptionDetails) return undefined;
    return reply.result.description?.split('\n')[0] ?? 'it threw';
  }
}

/** Leaves out Node's frames and scry's. */
export function programCallFrames(callFrames: readonly Debugger.CallFrame[]): Debugger.CallFrame[] {
  return callFrames.filter(({ location }) => {
    const script = scriptById(location.scriptId);
    return !script || !(script.isBuiltIn || isScryFile(script.file));
  });
}

/** The program's frames, innermost first. */
export function programFrames(callFrames: readonly Debugger.CallFrame[]): Frame[] {
  const shown = programCallFrames(callFrames).slice(0, MAX_FRAMES);
  return shown.map((callFrame) => new Frame(callFrame));
}
