// The conditions of breakpoints. V8 evaluates one in the frame, and pauses only if it is true. They
// are written in compiled names, which scry learns from the frame at a location's first pass.
import { bridge, BRIDGE } from '#sources/values/inspector/inspector.js';
import { freeVariables } from '../free-variables.js';
import type { Frame } from './frame.js';
import { calledByDebugger } from './pauses.js';
import { ALWAYS } from './shared-breakpoints.js';
import { readVariable, UNAVAILABLE, type Values } from './variables.js';

interface ConditionEvents {
  /** The user's expression has thrown. */
  onFailure(thrown: unknown): void;
  onValues?(values: Values, self: unknown): void;
}

let nextId = 1;

export class Condition {
  readonly #name = `condition${nextId++}`;
  readonly #when: string | undefined;
  #events: ConditionEvents | undefined;
  #variables: Set<string> | undefined;
  #hasHeld = false;
  #frame: Frame | undefined;

  constructor(when: string | undefined, events: ConditionEvents) {
    this.#when = when;
    this.#events = events;
    bridge[this.#name] = {
      decide: (holds: boolean) => (this.#hasHeld = holds && this.#events !== undefined),
      copyOf: (name: string) => this.#frame?.get(name),
      fail: (thrown: unknown) => {
        calledByDebugger(() => this.#events?.onFailure(thrown));
        return (this.#hasHeld = false);
      },
      record: (readers: [string, () => unknown][], readSelf: () => unknown) => {
        const values = new Map(readers.map(([name, read]) => [name, readVariable(read)]));
        const self = readVariable(readSelf);
        const known = self === UNAVAILABLE ? undefined : self;
        calledByDebugger(() => this.#events?.onValues?.(values, known));
        return false;
      },
    };
  }

  /** Whether `--when` was true when it was last evaluated. */
  get hasHeld(): boolean {
    return this.#when === undefined || this.#hasHeld;
  }

  /** Evaluates `--when` at a pause. */
  holdsIn(frame: Frame): boolean {
    if (this.#when === undefined) return true;
    this.#frame = frame;
    const failure = frame.evaluate(this.#guarded(frame, `${this.#callbacks}.decide(true)`));
    this.#frame = undefined;
    if (failure === undefined) return this.#hasHeld;
    this.#events?.onFailure(failure);
    return false;
  }

  /** Pauses when `--when` is true. `undefined` if that can be evaluated only at a pause. */
  pauseExpression(frame: Frame): string | undefined {
    if (this.#when === undefined) return ALWAYS;
    if (!this.#canReach(frame, [])) return undefined;
    return this.#guarded(frame, `${this.#callbacks}.decide(true)`);
  }

  /** Reports these variables when `--when` is true, and never pauses. `undefined` as above. */
  recordExpression(frame: Frame, names: readonly string[]): string | undefined {
    if (!this.#canReach(frame, names)) return undefined;
    const readers = names.map((name) => `['${name}', () => ${frame.codeFor(name)}]`);
    const self = frame.isAsyncArrow && frame.self === undefined ? 'undefined' : 'this';
    return this.#guarded(frame, `${this.#callbacks}.record([${readers.join()}], () => ${self})`);
  }

  /** V8 may still evaluate the condition until its breakpoint is removed. */
  silence(): void {
    this.#events = undefined;
  }

  release(): void {
    delete bridge[this.#name];
  }

  get #callbacks(): string {
    return `${BRIDGE}.${this.#name}`;
  }

  /** The variables that `--when` may use, and that the compiled code does not know by that name. */
  #renamedIn(frame: Frame): string[] {
    if (this.#when === undefined) return [];
    const words = (this.#variables ??= freeVariables(this.#when));
    return frame.names.filter((name) => words.has(name) && frame.codeFor(name) !== name);
  }

  #canReach(frame: Frame, names: readonly string[]): boolean {
    return [...names, ...this.#renamedIn(frame)].every((name) => frame.codeFor(name) !== undefined);
  }

  #guarded(frame: Frame, action: string): string {
    if (this.#when === undefined) return action;
    const names = this.#renamedIn(frame);
    const values = names.map(
      (name) => frame.codeFor(name) ?? `${this.#callbacks}.copyOf('${name}')`,
    );
    const test = `((${names.join()}) => (${this.#when}\n))(${values.join()})`;
    const failure = `${this.#callbacks}.fail(thrown)`;
    const tested = `${test} ? ${action} : ${this.#callbacks}.decide(false)`;
    return `(() => { try { return ${tested} } catch (thrown) { return ${failure} } })()`;
  }
}
