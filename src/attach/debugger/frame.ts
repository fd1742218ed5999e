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
import { type Script, scriptById } from '#sources/values/inspector/scripts.js';
import { isScryFile } from '#sources/values/inspector/file-kinds.js';
import { type SourceLine, sourceLineAt } from './source-lines.js';
import { UNAVAILABLE, type Values, valuesOf } from './variables.js';
import { isIdentifier } from '#core/text/escape.js';
import { bindingsOf } from '../source-names/mapped-scripts.js';
import {
  importsOf,
  namedVariables,
  nameInFile,
  type NamedVariable,
} from '../source-names/named-variables.js';
import { ownData } from '#sources/values/reflect.js';
import { isTopLevel, type Place } from '#sources/values/bindings/script-bindings.js';
import { mayBeRenamed } from '#sources/values/bindings/minified.js';

const MAX_FRAMES = 200;
const LITERAL = /^(?:this|null|undefined|true|false|NaN|Infinity)$/;
export const NO_SELF =
  'there is no `this` here. V8 keeps it for an arrow function only if that uses it';

export const PAST_BODY =
  "at this return V8 has dropped the function's variables but the parameters and the result";

/** A `with` scope is the program's own object, whose getters must not run. */
const isReadable = ({ type }: Debugger.Scope) => type !== 'global' && type !== 'with';

const REMOVED = Symbol('removed');

const codeOf = ({ compiledName, isShadowed }: NamedVariable) =>
  isShadowed ? undefined : compiledName;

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
  /** V8 has already dropped the variables of the function's body. */
  readonly isPastBody: boolean;
  onAssign: (() => void) | undefined;
  readonly #script: Script | undefined;
  /** Not shown, but known to `c`: compiled names, and the variables of a bundle's other files. */
  readonly #others: Values = new Map();
  /** The compiled code that stands for each name. A name that this frame cannot reach has none. */
  readonly #code = new Map<string, string>();
  readonly #place: Place;
  readonly #firstArgument: { value: unknown } | undefined;
  /** Set while the program is paused in this frame. */
  #id: string | undefined;

  constructor(callFrame: Debugger.CallFrame) {
    const { location, functionName, functionLocation, returnValue } = callFrame;
    this.#place = { position: location, functionStart: functionLocation ?? location };
    const isRenamed = mayBeRenamed(functionName);
    this.name =
      (isRenamed && bindingsOf(location.scriptId)?.runningFunction(this.#place)?.name) ||
      functionName;
    this.#id = callFrame.callFrameId;
    this.location = location;
    this.functionKey = functionKeyOf(callFrame);
    this.#script = scriptById(location.scriptId);

    const scopes = callFrame.scopeChain.filter(isReadable);
    const handles = [callFrame.this, ...scopes.map(({ object }) => object)];
    const [self, ...objects] = fetchValues(handles);
    // V8 gives an async arrow function no `this` after an `await`, though its code can read it.
    this.self = self === undefined ? this.#read('this')?.value : self;
    this.#addVariables(scopes, objects as object[]);
    const own = objects[scopes.findIndex(({ type }) => type === 'local')];
    const hasParameter = functionLocation && this.#hasParameter(functionLocation);
    if (own && hasParameter) this.#firstArgument = { value: [...valuesOf(own).values()][0] };
    this.isPastBody = returnValue !== undefined && this.#addReturned(returnValue);
  }

  get whyNoSelf(): string | undefined {
    return this.self === undefined ? NO_SELF : undefined;
  }

  get isPaused(): boolean {
    return this.#id !== undefined;
  }

  get names(): string[] {
    return [...this.locals.keys(), ...this.closures.keys(), ...this.#others.keys()];
  }

  /** `undefined` for evaluated code. */
  get sourceLine(): SourceLine | undefined {
    return this.#script && sourceLineAt(this.#script, this.location);
  }

  /** V8 does not identify a call, so two calls of one function are told apart by their first argument. */
  isOtherCallThan(other: Frame): boolean {
    if (this.functionKey !== other.functionKey || !this.#firstArgument) return false;
    return !Object.is(this.#firstArgument.value, other.#firstArgument?.value);
  }

  /** The code that reads this variable here, or `undefined` if only V8's copy of it is known. */
  codeFor(name: string): string | undefined {
    return this.#code.get(name);
  }

  get(name: string): unknown {
    this.#reread(name);
    const value = this.#valuesWith(name).get(name);
    if (value === UNAVAILABLE) throw new ReferenceError(`${name} has no value at this point`);
    if (value === REMOVED)
      throw new ReferenceError(`${name} is not in the compiled code at this point`);
    return value;
  }

  set(name: string, value: unknown): void {
    const refuse = (reason: string) => new InputError(`${name} cannot be assigned: ${reason}`);
    const code = this.codeFor(name);
    if (this.#id === undefined) throw refuse('the program has left this frame');
    if (code === undefined) throw refuse('the compiled code cannot reach it from here');
    if (!isIdentifier(code)) throw refuse('it is an import');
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

  /** V8 locates a function at its parameters, or at the `async` of an arrow function. */
  #hasParameter({ lineNumber, columnNumber = 0 }: Debugger.Location): boolean {
    const text = this.#script?.lines[lineNumber]?.slice(columnNumber, columnNumber + 80) ?? '';
    return /^(?:async\s*)?(?:\((?!\s*\))|[\w$]+\s*=>)/.test(text);
  }

  #add(values: Values, name: string, value: unknown, code: string | undefined): boolean {
    if (this.locals.has(name) || this.closures.has(name) || this.#others.has(name)) return false;
    values.set(name, value);
    if (code !== undefined) this.#code.set(name, code);
    return true;
  }

  #addVariables(scopes: readonly Debugger.Scope[], objects: readonly object[]): void {
    const listed = objects.map((object, index) => ({ object, end: scopes[index]!.endLocation }));
    const named = namedVariables(this.location.scriptId, this.#place, listed);
    const file = this.sourceLine?.file;
    const isBundle = (this.#script?.sources.length ?? 0) > 1;
    // At the top level of an ES module there is no function, and all is local.
    const lastLocal = scopes.findIndex(({ type }) => type === 'local');
    const outermost = scopes.findLastIndex(({ type }) => type === 'closure' || type === 'module');

    for (const [index, variables] of named.entries()) {
      const isLocal = lastLocal < 0 || index <= lastLocal;
      const add = (name: string, value: unknown, code: string | undefined, isModules: boolean) => {
        const isAdded = this.#add(isLocal ? this.locals : this.closures, name, value, code);
        if (isAdded && !isLocal && (isModules || index >= outermost)) this.moduleNames.add(name);
      };
      for (const variable of variables) {
        const { binding, compiledName, value } = variable;
        const code = codeOf(variable);
        for (const { name, member, value: imported } of importsOf(variable, file)) {
          add(name, imported, code && `${code}[${JSON.stringify(member)}]`, true);
        }
        const name =
          binding && isBundle ? nameInFile(binding, file) : (binding?.name ?? compiledName);
        if (name !== undefined) {
          add(name, value, code, binding !== undefined && isTopLevel(binding));
        }
      }
    }
    this.#dropHiddenByInlined(named.flat());
    this.#addOthers(named.flat(), file);
  }

  /** If a minifier has inlined a local variable, its name must not give an outer one. */
  #dropHiddenByInlined(variables: readonly NamedVariable[]): void {
    const renamed = variables.filter(
      ({ binding }) => binding && binding.name !== binding.compiledName,
    );
    const here = this.sourceLine;
    if (renamed.length === 0 || !here) return;
    const start = sourceLineAt(here.script, {
      ...this.#place.functionStart!,
      scriptId: here.script.id,
    });
    const isInFunction = bindingsOf(here.script.id)?.runningFunction(this.#place) !== undefined;
    if (!isInFunction || start.file !== here.file) return;
    // The first line is left out, as it may declare the function itself.
    const body = here.readLines()?.slice(start.line, here.line).join('\n') ?? '';
    for (const [, name] of body.matchAll(/\b(?:const|let|var)\s+([\w$]+)/g)) {
      if (this.locals.has(name!) || !this.closures.delete(name!)) continue;
      this.#code.delete(name!);
      this.#others.set(name!, REMOVED);
    }
  }

  /** If the file itself has such a name, it means a variable that the minifier has removed. */
  #addOthers(variables: readonly NamedVariable[], file: string | undefined): void {
    const original = bindingsOf(this.location.scriptId)?.original;
    const add = (name: string, variable: NamedVariable) => {
      const { binding, value } = variable;
      const isUnrenamed = binding?.file === file && binding?.name === name && !mayBeRenamed(name);
      const isRemoved = file !== undefined && original?.mentions(file, name) && !isUnrenamed;
      if (!isRemoved) this.#add(this.#others, name, value, codeOf(variable));
      else if (!(name in globalThis)) this.#add(this.#others, name, REMOVED, undefined);
    };
    for (const each of variables) add(each.binding?.name ?? each.compiledName, each);
    for (const each of variables) add(each.compiledName, each);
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
      ? this.#valuesWith(name).get(name)
      : ownData(globalThis, name);
    // An async function returns a promise, whatever its code says.
    if (Object.is(outer, value) || types.isPromise(value)) return false;
    this.closures.delete(name);
    this.#code.delete(name);
    this.locals.set(name, value);
    return true;
  }

  #valuesWith(name: string): Values {
    if (this.locals.has(name)) return this.locals;
    return this.closures.has(name) ? this.closures : this.#others;
  }

  #read(code: string): { value: unknown } | undefined {
    const failure = this.evaluate(`${BRIDGE}.output = ${code}`);
    const value = takeOutput();
    return failure ? undefined : { value };
  }

  #reread(name: string): void {
    const code = this.codeFor(name);
    const read = this.#id !== undefined && code !== undefined && this.#read(code);
    if (read) this.#valuesWith(name).set(name, read.value);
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
