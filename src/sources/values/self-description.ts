// Previews an instance by its custom inspect function, `toJSON` or `toString`.
import { stripVTControlCharacters, types } from 'node:util';
import { cached } from '#core/cached.js';
import type { Task } from '#core/task.js';
import { head } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { labelKey } from '#core/tree/nodes.js';
import type { JsonFailure } from '#core/write/report.js';
import { primitiveText } from './classify.js';
import type { Owner } from './contents/properties.js';
import { describersOf, type Described, type Describer } from './describers.js';
import { hasInspector } from './inspector/inspector.js';
import type { Reader } from './reader.js';
import { isObject, storedValues } from './reflect.js';
import { thrownNode } from './thrown.js';
import { isEventTarget } from './contents/listeners.js';

const MAX_TEXT_LENGTH = 10_000;
/** What the default `toString` gives for an object, or for a list of them. */
const ONLY_TAGS = /^(?:\[object [^\]]*\],?)+$/;

/** A describer's result as one line. Empty if it is an object, or tells nothing. */
function descriptionText(result: unknown): string {
  if (isObject(result) || result === undefined || result === null) return '';
  const text = head(primitiveText(result), MAX_TEXT_LENGTH);
  if (ONLY_TAGS.test(text)) return '';
  if (!/[\n\x1b\x9b]/.test(text)) return text.trim();
  const lines = stripVTControlCharacters(text).split('\n');
  return lines.map((line) => line.trim()).join(' ');
}

const MAX_SEARCHED_OBJECTS = 50;
const MAX_SEARCHED_VALUES = 100;

/** What a search tests of a describer's result. */
interface SearchedTexts {
  readonly texts: string[];
  /** The result has more, which was left out for its size. */
  readonly isCut: boolean;
}

/** Whether its names and values can be listed quickly, and without running the program's code. */
function isListable(object: object): boolean {
  if (typeof object === 'function' || types.isProxy(object)) return false;
  if (ArrayBuffer.isView(object) || types.isStringObject(object)) return false;
  return !types.isModuleNamespaceObject(object);
}

/** A result's text, or the first names and primitives that are stored in it. */
export function textsIn(result: unknown): SearchedTexts {
  if (!isObject(result)) {
    const text = descriptionText(result);
    const isCut = typeof result === 'string' && result.length > MAX_TEXT_LENGTH;
    return { texts: text === '' ? [] : [text], isCut };
  }
  const texts: string[] = [];
  const objects = new Set(isListable(result) ? [result] : []);
  let isCut = false;
  for (const object of objects) {
    const names = Array.isArray(object) ? [] : Object.keys(object);
    const values = storedValues(object, MAX_SEARCHED_VALUES + 1);
    isCut ||= values.length > MAX_SEARCHED_VALUES;
    texts.push(...names.slice(0, MAX_SEARCHED_VALUES));
    for (const value of values.slice(0, MAX_SEARCHED_VALUES)) {
      if (!isObject(value)) texts.push(primitiveText(value));
      else if (!isListable(value) || objects.has(value)) continue;
      else if (objects.size < MAX_SEARCHED_OBJECTS) objects.add(value);
      else isCut = true;
    }
  }
  return { texts, isCut };
}

/** What one instance says of itself. Each describer runs once at most, and only when needed. */
export class SelfDescription {
  readonly #reader: Reader;
  readonly #owner: Owner;
  readonly #lacksFields: boolean;
  readonly #describers: readonly Describer[];
  readonly #results = new Map<Describer, { readonly described: Described }>();

  /** With `lacksFields`, `toJSON` is the instance's data, and is tried however often it has failed. */
  constructor(reader: Reader, owner: Owner, lacksFields: boolean) {
    this.#lacksFields = lacksFields;
    this.#reader = reader;
    this.#owner = owner;
    this.#describers = describersOf(reader, owner.target);
  }

  /** The first text that a describer gives, or `''`. */
  get text(): string {
    for (const describer of this.#describers) {
      const text = descriptionText(this.#valueOf(describer));
      if (text !== '') return text;
    }
    return '';
  }

  /** The first other object that a describer gives. */
  get substitute(): object | undefined {
    for (const describer of this.#describers) {
      const value = this.#valueOf(describer);
      if (isObject(value)) return value;
    }
    return undefined;
  }

  /** Whether a describer gives more than a search reads of it. */
  get isCut(): boolean {
    return this.#describers.some((describer) => textsIn(this.#valueOf(describer)).isCut);
  }

  /** The result of `toJSON`, if there is one that may run. */
  get json(): unknown {
    return this.#toJSON && this.#valueOf(this.#toJSON);
  }

  /** Why its `toJSON` gave nothing, if it has one that failed. */
  get jsonFailure(): JsonFailure | undefined {
    if (!this.#toJSON) return undefined;
    const described = this.#run(this.#toJSON);
    if (described === 'refused') return 'was not run';
    return described === undefined ? 'threw' : undefined;
  }

  /** If none has given anything: the name of the first describer that may have effects. */
  get refusedName(): string | undefined {
    // Without the inspector all are refused.
    if (this.#describers.length === 0 || !hasInspector()) return undefined;
    // An EventTarget's own inspect function tells less than the events in its row.
    if (isEventTarget(this.#owner.target) || this.text !== '' || this.substitute) return undefined;
    return this.#describers.find((each) => this.#run(each) === 'refused')?.name;
  }

  get #toJSON(): Describer | undefined {
    return this.#describers.find(({ name }) => name === 'toJSON');
  }

  #run(describer: Describer): Described {
    const isNeeded = this.#lacksFields && describer === this.#toJSON;
    const run = () => ({ described: describer.describe(this.#reader, this.#owner, isNeeded) });
    return cached(this.#results, describer, run).described;
  }

  #valueOf(describer: Describer): unknown {
    const described = this.#run(describer);
    const value = typeof described === 'object' ? described.value : undefined;
    const { target, receiver } = this.#owner;
    return value === target || value === receiver ? undefined : value;
  }
}

/**
 * What `(` adds: the result of each describer, run with any side effects that it has. With
 * `trusts`, they also run for the other instances of the class from then on.
 */
export function descriptionRows(
  reader: Reader,
  { target, receiver }: Owner,
  trusts: () => boolean,
): (() => Task<Node[]>) | undefined {
  const describers = describersOf(reader, target);
  if (describers.length === 0) return undefined;
  return function* () {
    if (trusts()) for (const { method } of describers) reader.trusted.add(method);
    return describers.map((describer) => {
      const key = labelKey(`${describer.name}()`);
      try {
        return reader.node(describer.run(receiver), key);
      } catch (thrown) {
        return thrownNode(reader, thrown, key);
      }
    });
  };
}
