// Classes with private state. They are source text, so that the test runner does not compile them.
import { raw } from './nodes.js';

export const Money = raw(`class Money {
  #cents; #currency;
  constructor(cents, currency) { this.#cents = cents; this.#currency = currency; }
  get cents() { return this.#cents; }
  toJSON() { return this.#cents; }
}`);

const user = (members = '') =>
  raw(`class User {
    #id; #name;
    constructor(id, name) { this.#id = id; this.#name = name; }
    ${members}
  }`);

/** Each has `{ id, name }` as its data, by another way. */
export const USERS = {
  toJSON: user('toJSON() { return { id: this.#id, name: this.#name }; }'),
  getters: user('get id() { return this.#id; } get name() { return this.#name; }'),
  'private fields': user(),
  'private fields, beside a getter with effects': user('get next() { return ++this.#id; }'),
  'a toJSON whose state has no row': raw(`class User {
    constructor(id, name) { Object.defineProperty(this, 'state', { value: [id, name] }); }
    toJSON() { return { id: this.state[0], name: this.state[1] }; }
  }`),
};

export const Account = raw(`class Account {
  #pin;
  constructor(owner, pin) { this.owner = owner; this.#pin = pin; }
  get initial() { return this.owner[0]; }
}`);

/** Its `toJSON` counts its calls, so V8 refuses it. */
export const countingClass = () =>
  raw(`(() => {
    const names = new WeakMap();
    return class Row {
      static calls = 0;
      constructor(name) { names.set(this, name); }
      toJSON() { Row.calls++; return { name: names.get(this) }; }
    };
  })()`);
