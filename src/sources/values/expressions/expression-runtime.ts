// Helpers that rewritten expressions call. Here too, `yield` stands for `await`.
import Module from 'node:module';
import { resolve } from 'node:path';
import { readPrivateNames } from '../inspector/private-names.js';
import { isObject } from '../reflect.js';

type Awaiting<Result> = Generator<unknown, Result, unknown>;
type Import = (specifier: string, options?: object) => Promise<unknown>;

/** The state of one `for await`. */
class AsyncLoop {
  value: unknown;
  readonly #iterator: Iterator<unknown> | AsyncIterator<unknown>;
  readonly #isAsync: boolean;
  /** The iterator is closed only if the loop is left from its body, as by `break`. */
  #isInBody = false;

  constructor(iterable: unknown) {
    const source = Object(iterable) as Partial<Iterable<unknown> & AsyncIterable<unknown>>;
    const iterate = source[Symbol.asyncIterator] ?? source[Symbol.iterator];
    if (!iterate) throw new TypeError('for await needs something iterable');
    this.#isAsync = Symbol.asyncIterator in source;
    this.#iterator = (iterate as () => Iterator<unknown>).call(iterable);
  }

  *advance(): Awaiting<boolean> {
    this.#isInBody = false;
    const answer = this.#iterator.next();
    const step = (this.#isAsync ? yield answer : answer) as IteratorResult<unknown, unknown>;
    if (step.done) return false;
    this.value = this.#isAsync ? step.value : yield step.value;
    this.#isInBody = true;
    return true;
  }

  *close(): Awaiting<void> {
    if (!this.#isInBody) return;
    const answer = this.#iterator.return?.();
    if (this.#isAsync) yield answer;
  }
}

/** `import()` relative to the current folder. Code compiled by `vm` has no `import()`. */
function importFromHere(specifier: string, options?: object): Promise<unknown> {
  const file = resolve('[expression].cjs');
  const module = new Module(file) as Module & { _compile(code: string, file: string): void };
  module._compile('module.exports = (specifier, options) => import(specifier, options);', file);
  return (module.exports as Import)(specifier, options);
}

/** `owner.#name`, which JavaScript allows only inside the class. */
function privateField(owner: unknown, name: string): { value: unknown } {
  return {
    get value() {
      const found = isObject(owner) ? readPrivateNames(owner, [name]) : undefined;
      if (!found?.has(name)) throw new TypeError(`there is no private field ${name} here`);
      const value = found.get(name);
      return typeof value === 'function' ? (value.bind(owner) as unknown) : value;
    },
    set value(_value) {
      throw new TypeError(`${name} can be read, but not assigned from outside its class`);
    },
  };
}

export const RUNTIME = {
  loop: (iterable: unknown) => new AsyncLoop(iterable),
  import: importFromHere,
  privateField,
};
