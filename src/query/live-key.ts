// A text for a live value that is the same only for equal values. JSON would not do: it has no
// classes, private fields, functions or `undefined`.
import { cached } from '#core/cached.js';
import { isScalar } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { glanceAt } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';

/** A larger value is equal only to itself. */
const MAX_VALUES = 5000;
const MAX_LENGTH = 65_536;
const MAX_NESTING = 200;
const JSON_KINDS = new Set(['string', 'boolean', 'null']);

const identityNumbers = new WeakMap<object, number>();
const symbolNumbers = new Map<unknown, number>();
let identityCount = 0;

function identityText(identity: object | number): string {
  if (typeof identity === 'number') return `@${identity}`;
  return `#${cached(identityNumbers, identity, () => ++identityCount)}`;
}

/** Asking an object for its kind would read it, which is slow if it has private fields. */
const isNotice = (node: Node) => !node.identity && node.kind === 'notice';

class TooLarge extends Error {}

class KeyWriter {
  text = '';
  /** Whether JSON would have said all of it. */
  isPlainJson = true;
  #valueCount = 0;
  #hasCycle = false;
  /** For each object so far, which value of the text it was. */
  readonly #numbers = new Map<object | number, number>();
  readonly #ancestors: (object | number | undefined)[] = [];

  write(node: Node): void {
    const isTooDeep = this.#ancestors.length > MAX_NESTING;
    if (++this.#valueCount > MAX_VALUES || this.text.length > MAX_LENGTH || isTooDeep) {
      throw new TooLarge();
    }
    const { identity } = node;
    const depth = identity ? this.#ancestors.indexOf(identity) : -1;
    if (depth >= 0) {
      this.#hasCycle = true;
      return this.#add(`^${depth}`, false);
    }
    // In a graph such as a circle of friends, following every path would not end in time.
    const earlier = this.#hasCycle && identity ? this.#numbers.get(identity) : undefined;
    if (earlier) return this.#add(`&${earlier}`, false);
    if (identity) this.#numbers.set(identity, this.#valueCount);
    if (identity && (node.kind === 'function' || node.unbounded)) {
      return this.#add(identityText(identity), false);
    }
    this.#ancestors.push(identity);
    const data = node.data?.();
    if (data) {
      this.#add(`${node.type}=`, false);
      this.write(data);
    }
    // An opener's data is all there is to compare. An instance's own may omit private fields.
    if (!data || node.hidden) this.#writeOwn(node, data !== undefined);
    this.#ancestors.pop();
  }

  #add(text: string, isJson: boolean): void {
    this.text += text;
    this.isPlainJson &&= isJson;
  }

  #writeOwn(node: Node, hasData: boolean): void {
    const { kind, type, children, identity } = node;
    if (kind === 'symbol') {
      return this.#add(`$${cached(symbolNumbers, node.value(), () => ++identityCount)}`, false);
    }
    if (isScalar(node)) {
      const isJson = JSON_KINDS.has(kind) || (kind === 'number' && Number.isFinite(node.value()));
      this.#add(type + JSON.stringify(node.text(MAX_LENGTH + 1)), isJson);
    }
    if (!children || kind === 'fault') return;
    const isPlain = type === 'Array' || /^Object(?:$|:)/.test(type);
    this.#add(`${isPlain ? kind : type}{`, isPlain);
    const lengthBefore = this.text.length;
    for (let index = 0; index < children.count; index++) this.#writeChild(node, index);
    // Nothing of its state can be seen, so two of them may differ.
    const isOpaque = kind === 'object' && !isPlain && !hasData && this.text.length === lengthBefore;
    if (isOpaque && identity) this.#add(node.text() || identityText(identity), false);
    this.#add('}', true);
  }

  #writeChild({ children, identity }: Node, index: number): void {
    const glanced = glanceAt(children!, index);
    // Folded internals, and a proxy's slots, tell nothing that the fields do not.
    if (glanced.startsClosed || (isNotice(glanced) && glanced.key.kind === 'label')) return;
    const child = isNotice(glanced) ? children!.at(index) : glanced;
    // A class's getter may read state that has no row. But its objects may lead on without end.
    if (child.isMetadata && child.computed && child.kind === 'object') return;
    const { key } = child;
    const isJsonKey = !child.isMetadata && (key.kind === 'property' || key.kind === 'index');
    if (key.kind === 'entry') this.write(key.node);
    else this.#add(JSON.stringify(plainStep(key)), isJsonKey);
    if (isNotice(child) && identity) this.#add(identityText(identity), false);
    else this.write(child);
    this.#add(',', true);
  }
}

/** `undefined` if the value's JSON is such a text itself. */
export function liveKey(node: Node): string | undefined {
  const writer = new KeyWriter();
  try {
    writer.write(node);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return node.identity ? identityText(node.identity) : undefined;
  }
  const isTooLong = writer.text.length > MAX_LENGTH && node.identity;
  if (isTooLong) return identityText(node.identity);
  return writer.isPlainJson ? undefined : writer.text;
}
