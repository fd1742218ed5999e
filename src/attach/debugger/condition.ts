// The conditions of breakpoints. V8 evaluates one in the frame, and pauses only if it is true.
import { bridge, BRIDGE } from '#sources/values/inspector/inspector.js';
import { calledByDebugger } from './pauses.js';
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

  constructor(when: string | undefined, events: ConditionEvents) {
    this.#when = when;
    bridge[this.#name] = {
      fail(thrown: unknown) {
        calledByDebugger(() => events.onFailure(thrown));
        return false;
      },
      record(readers: [string, () => unknown][], readSelf: () => unknown) {
        const values = new Map(readers.map(([name, read]) => [name, readVariable(read)]));
        const self = readVariable(readSelf);
        calledByDebugger(() => events.onValues?.(values, self === UNAVAILABLE ? undefined : self));
        return false;
      },
    };
  }

  /** A condition that pauses when `--when` is true. */
  get pausing(): string | undefined {
    return this.#when === undefined ? undefined : this.#guarded('true');
  }

  /** A condition that reports these variables when `--when` is true, and never pauses. */
  recording(names: readonly string[]): string {
    const readers = names.map((name) => `['${name}', () => ${name}]`);
    return this.#guarded(`${BRIDGE}.${this.#name}.record([${readers.join()}], () => this)`);
  }

  release(): void {
    delete bridge[this.#name];
  }

  #guarded(action: string): string {
    if (this.#when === undefined) return action;
    const failure = `${BRIDGE}.${this.#name}.fail(thrown)`;
    return `try { (${this.#when}\n) ? ${action} : false } catch (thrown) { ${failure} }`;
  }
}
