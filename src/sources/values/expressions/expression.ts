// The JavaScript that the user types at `c`, `&`, `f` and `--eval`.
import { runInContext, runInThisContext, type Context } from 'node:vm';
import { wait, type Task, mapSteps } from '#core/task.js';
import { DECLARE_NAME, generatorBody, RUNTIME_NAME } from './expression-rewrite.js';
import { RUNTIME } from './expression-runtime.js';
import { isObject } from '../reflect.js';

/** Non-global variables, such as those of a stack frame. */
export interface Variables {
  readonly names: readonly string[];
  /** What `this` stands for. */
  readonly self?: unknown;
  /** Set if code that uses `this` must be refused. It would get the global object. */
  readonly whyNoSelf?: string;
  get(name: string): unknown;
  /** Throws the reason if the variable cannot be assigned. */
  set(name: string, value: unknown): void;
}

/** A scope whose variables shadow the globals of a console or of the program. */
export class VariableScope {
  constructor(
    readonly variables: Variables,
    readonly outer?: Context,
  ) {}
}

/** Where expressions find their variables. `undefined` means the program's globals. */
export type Scope = VariableScope | Context | undefined;

/** The words of some code, which include the variables that it uses. */
export function wordsIn(code: string): Set<string> {
  return new Set(code.match(/[\p{ID_Continue}$]+/gu));
}

/** An object for `with`, holding the variables that `code` names. */
function bindings(code: string, variables: Variables): object {
  const words = wordsIn(code);
  const bound = Object.create(null) as object;
  for (const name of new Set(variables.names)) {
    if (!words.has(name)) continue;
    Object.defineProperty(bound, name, {
      get: () => variables.get(name),
      set: (value) => variables.set(name, value),
    });
  }
  return bound;
}

/** Evaluates one expression. */
export function runInScope(code: string, scope: Scope): unknown {
  if (scope instanceof VariableScope) {
    const { variables, outer } = scope;
    const wrapper = `(function () { with (arguments[0]) return (${code}\n); })`;
    const run = runInScope(wrapper, outer) as (bound: object) => unknown;
    return run.call(variables.self, bindings(code, variables));
  }
  const options = { displayErrors: false, filename: 'expression' };
  return scope ? runInContext(code, scope, options) : runInThisContext(code, options);
}

function checkThis(source: string, scope: Scope): void {
  const reason = scope instanceof VariableScope ? scope.variables.whyNoSelf : undefined;
  if (reason === undefined) return;
  const code = source.replace(/"[^"]*"|'[^']*'/g, '');
  const hasOwnThis = /\b(?:function|class)\b/.test(code);
  if (/(?<![.\w$])this(?![\w$:])/.test(code) && !hasOwnThis) throw new ReferenceError(reason);
}

/** Reads the variables now: a read through the inspector is slow, and counts as a side effect. */
function withVariablesRead(code: string, scope: Scope): Scope {
  if (!(scope instanceof VariableScope)) return scope;
  const { variables, outer } = scope;
  const values = readable(bindings(code, variables));
  const read: Variables = {
    names: variables.names,
    self: variables.self,
    get: (name) => (name in values ? values[name] : variables.get(name)),
    set(name, value) {
      variables.set(name, value);
      values[name] = value;
    },
  };
  return new VariableScope(read, outer);
}

function readable(bound: object): Record<string, unknown> {
  const values = Object.create(null) as Record<string, unknown>;
  for (const name of Object.getOwnPropertyNames(bound)) {
    try {
      values[name] = Reflect.get(bound, name);
    } catch {
      // It throws again if the expression comes to use it.
    }
  }
  return values;
}

/** `.length` and `[0]` are short for `$.length` and `$[0]`, but `[1].includes($.a)` is not. */
export function withSubject(source: string): string {
  const text = source.trim();
  const isMember = /^\??\.[^\d.]/.test(text);
  const isSubscript = /^\[\s*(?:-?\d+|"[^"]*"|'[^']*'|\w[\w.]*)\s*\]/.test(text);
  const isSearchedArray = /^\[[^\]]*\]\.(?:includes|indexOf|some)\(.*\$/s.test(text);
  return isMember || (isSubscript && !isSearchedArray) ? `$${text}` : text;
}

/** Compiles one expression as a function of `$`, without running it. Throws on a syntax error. */
export function compileFunction(
  expression: string,
  scope: Scope,
  parameter = '$',
): (subject: unknown) => unknown {
  checkThis(expression, scope);
  const code = `((${parameter}) => (${expression}\n))`;
  return runInScope(code, withVariablesRead(code, scope)) as (subject: unknown) => unknown;
}

/** A variable at the top level of the user's statements. */
export type Declaration = readonly [
  name: string,
  get: () => unknown,
  set: (value: unknown) => void,
];

/**
 * Compiles an expression or statements, which may await and import. Throws on a syntax error.
 * `onDeclare` is called as they start, if they declare variables.
 */
export function compileTask(
  source: string,
  scope: Scope,
  onDeclare: (declarations: readonly Declaration[]) => void = () => {},
): (subject: unknown) => Task<unknown> {
  checkThis(source, scope);
  const code = `(function* ($, ${RUNTIME_NAME}, ${DECLARE_NAME}) {${generatorBody(withSubject(source))}\n}).bind(this)`;
  const start = runInScope(code, scope) as (...args: unknown[]) => Generator<unknown, unknown>;
  return (subject) =>
    mapSteps(start(subject, RUNTIME, onDeclare), function* (awaited) {
      return isObject(awaited) ? yield* wait(() => awaited) : awaited;
    });
}
