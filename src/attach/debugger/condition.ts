// The conditions of breakpoints. V8 evaluates one in the frame, and pauses only if it is true.
import { bridge, BRIDGE } from '#sources/values/inspector/inspector.js';
import { calledByDebugger } from './pauses.js';
import { readVariable, UNAVAILABLE, type Values } from './variables.js';
import { ALWAYS } from './shared-breakpoints.js';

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
  #hasHeld = false;

  constructor(when: string | undefined, events: ConditionEvents) {
    this.#when = when;
    this.#events = events;
    bridge[this.#name] = {
      decide: (holds: boolean) => (this.#hasHeld = holds && this.#events !== undefined),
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

  /** Whether `--when` was true at the latest pass. */
  get hasHeld(): boolean {
    return this.#when === undefined || this.#hasHeld;
  }

  /** A condition that pauses when `--when` is true. */
  get pausing(): string {
    return this.#when === undefined ? ALWAYS : this.#guarded(`${this.#callbacks}.decide(true)`);
  }

  /** A condition that reports these variables when `--when` is true, and never pauses. */
  recording(names: readonly string[]): string {
    const readers = names.map((name) => `['${name}', () => ${name}]`);
    return this.#guarded(`${this.#callbacks}.record([${readers.join()}], () => this)`);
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

  #guarded(action: string): string {
    if (this.#when === undefined) return action;
    const tested = `(${this.#when}\n) ? ${action} : ${this.#callbacks}.decide(false)`;
    const failure = `${this.#callbacks}.fail(thrown)`;
    return `(() => { try { return ${tested} } catch (thrown) { return ${failure} } })()`;
  }
}
