// The call frames of a pause. After it, their variables can still be read, but not assigned.
import type { Debugger, Runtime } from 'node:inspector';
import { types } from 'node:util';
import { InputError } from '#core/errors.js';
import type { Variables } from '#sources/values/expressions/expression.js';
import {
  bridge,
  BRIDGE,
  fetchValue,
  fetchValues,
  post,
  takeOutput,
} from '#sources/values/inspector/inspector.js';
import { isIdentifier } from '#core/text/escape.js';
import { mayBeRenamed } from '#sources/values/bindings/minified.js';
import { isScryFile } from '#sources/values/inspector/file-kinds.js';
import { scriptById } from '#sources/values/inspector/scripts.js';
import { ownData } from '#sources/values/reflect.js';
import { bindingsOf } from '../source-names/mapped-scripts.js';
import { FrameVariables, REMOVED } from './frame-variables.js';
import { type SourceLine, sourceLineAt, textBetween } from './source-lines.js';
import { UNAVAILABLE, type Values, valuesOf } from './variables.js';

const MAX_FRAMES = 200;
const HEAD_LENGTH = 80;
/** V8 locates a function at its parameters, or at the `async` of an arrow function. */
const HAS_PARAMETER = /^(?:async\s*)?(?:\((?!\s*\))|[\w$]+\s*=>)/;
const LITERAL = /^(?:this|null|undefined|true|false|NaN|Infinity)$/;
export const NO_SELF =
  'there is no `this` here. V8 keeps it for an arrow function only if the function uses it';

export const PAST_BODY = 'only the parameters and the result are available at this return';

/** A `with` scope is the program's own object, whose getters must not run. */
const isReadable = ({ type }: Debugger.Scope) => type !== 'global' && type !== 'with';

export function functionKeyOf({ location, functionLocation }: Debugger.CallFrame): string {
  return `${location.scriptId}:${functionLocation?.lineNumber}:${functionLocation?.columnNumber}`;
}

export class Frame implements Variables {
  readonly name: string;
  readonly self: unknown;
  readonly isAsyncArrow: boolean;
  /** The same for every call of one function. */
  readonly functionKey: string;
  /** `undefined` for evaluated code. */
  readonly sourceLine: SourceLine | undefined;
  /** V8 has already dropped the variables of the function's body. */
  readonly isPastBody: boolean;
  onAssign: (() => void) | undefined;
  readonly #variables: FrameVariables;
  readonly #firstArgument: { value: unknown } | undefined;
  /** Set while the program is paused in this frame. */
  #id: string | undefined;

  constructor(callFrame: Debugger.CallFrame) {
    const { location, functionName, functionLocation = location, returnValue } = callFrame;
    const place = { position: location, functionStart: functionLocation };
    const script = scriptById(location.scriptId);
    const isInferredOrShort = functionName.includes('.') || mayBeRenamed(functionName);
    const bindings = isInferredOrShort ? bindingsOf(location.scriptId) : undefined;
    this.name = bindings?.runningFunction(place)?.name ?? functionName;
    this.#id = callFrame.callFrameId;
    this.functionKey = functionKeyOf(callFrame);
    this.sourceLine = script && sourceLineAt(script, location);

    const chain = callFrame.scopeChain.filter(isReadable);
    const [self, ...objects] = fetchValues([callFrame.this, ...chain.map(({ object }) => object)]);
    const scopes = objects.map((object, index) => {
      const { type, endLocation } = chain[index]!;
      return { type, object: object as object, end: endLocation };
    });
    this.#variables = new FrameVariables(scopes, place, this.sourceLine);

    const { lineNumber, columnNumber = 0 } = functionLocation;
    const head = script?.lines[lineNumber]?.slice(columnNumber, columnNumber + HEAD_LENGTH) ?? '';
    this.isAsyncArrow = head.startsWith('async');
    const end = scopes.find(({ type }) => type === 'local')?.end;
    // For an async arrow function V8 gives no `this`, or that of its caller. Its own code has the
    // right one, if it uses it.
    const usesThis = () =>
      /\bthis\b/.test(script && end ? textBetween(script, functionLocation, end) : '');
    if (!this.isAsyncArrow) this.self = self;
    else if (usesThis()) this.self = this.#read('this')?.value;
    const own = scopes.find(({ type }) => type === 'local')?.object;
    if (own && HAS_PARAMETER.test(head)) {
      this.#firstArgument = { value: [...valuesOf(own).values()][0] };
    }
    this.isPastBody = returnValue !== undefined && this.#addReturned(returnValue);
  }

  get locals(): Values {
    return this.#variables.locals;
  }

  get closures(): Values {
    return this.#variables.closures;
  }

  get moduleNames(): ReadonlySet<string> {
    return this.#variables.moduleNames;
  }

  get whyNoSelf(): string | undefined {
    return this.self === undefined ? NO_SELF : undefined;
  }

  get isPaused(): boolean {
    return this.#id !== undefined;
  }

  get names(): string[] {
    return this.#variables.names;
  }

  /** V8 does not identify a call, so two calls of one function are told apart by their first argument. */
  isOtherCallThan(other: Frame): boolean {
    if (this.functionKey !== other.functionKey || !this.#firstArgument) return false;
    return !Object.is(this.#firstArgument.value, other.#firstArgument?.value);
  }

  /** The code that reads this variable here, or `undefined` if only V8's copy of it is known. */
  codeFor(name: string): string | undefined {
    return this.#variables.codeFor(name);
  }

  get(name: string): unknown {
    this.#reread(name);
    const value = this.#variables.holderOf(name).get(name);
    if (value === UNAVAILABLE) throw new ReferenceError(`${name} has no value at this point`);
    if (value === REMOVED) {
      throw new ReferenceError(`${name} is not in the compiled code at this point`);
    }
    return value;
  }

  set(name: string, value: unknown): void {
    const refuse = (reason: string) => new InputError(`${name} cannot be assigned: ${reason}`);
    const code = this.codeFor(name);
    if (this.#id === undefined) throw refuse('the program has left this frame');
    if (code === undefined) throw refuse('the compiled code cannot reach it from here');
    if (!isIdentifier(code)) throw refuse('it was compiled to an import or an export');
    bridge.output = value;
    const failure = this.evaluate(`${code} = ${BRIDGE}.output`);
    takeOutput();
    if (failure) throw refuse(failure);
    if (!Object.is(this.get(name), value)) throw refuse('V8 has optimised this function');
    this.onAssign?.();
  }

  /** Picks up changes made by code that has run during the pause. */
  rereadAll(): void {
    for (const name of [...this.locals.keys(), ...this.closures.keys()]) this.#reread(name);
  }

  /** Call this before the program resumes. */
  leave(): void {
    this.#id = undefined;
  }

  /** Runs compiled code in the frame. Returns the error message if it fails. */
  evaluate(expression: string): string | undefined {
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

  /**
   * For `const c = …; return c` V8 has one location, where it has left the scope of the body if the
   * function has default or destructured parameters. The returned value is all that is left.
   */
  #addReturned(returnValue: Runtime.RemoteObject): boolean {
    const place = this.sourceLine;
    const code = place?.readLines()?.[place.line - 1] ?? '';
    const name = /\breturn\s+([A-Za-z_$][\w$]*)\s*(?:[;}]|$)/.exec(code)?.[1];
    if (name === undefined || LITERAL.test(name) || this.locals.has(name)) return false;
    const value = fetchValue(returnValue);
    const outer = this.names.includes(name)
      ? this.#variables.holderOf(name).get(name)
      : ownData(globalThis, name);
    // An async function returns a promise, whatever its code says.
    if (Object.is(outer, value) || types.isPromise(value)) return false;
    this.#variables.addUnreachable(name, value);
    return true;
  }

  #read(code: string): { value: unknown } | undefined {
    const failure = this.evaluate(`${BRIDGE}.output = ${code}`);
    const value = takeOutput();
    return failure ? undefined : { value };
  }

  #reread(name: string): void {
    const code = this.codeFor(name);
    const read = this.#id !== undefined && code !== undefined && this.#read(code);
    if (read) this.#variables.holderOf(name).set(name, read.value);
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
