import type { Key, Node } from '#core/tree/node.js';
import { escapeUnsafe } from '../json/reformat.js';

class PlainString implements Node {
  readonly kind = 'string';
  readonly type = 'string';
  readonly #text: string;

  constructor(
    readonly key: Key,
    text: string,
    readonly note: string | undefined,
  ) {
    this.#text = text;
  }

  text(): string {
    return this.#text;
  }

  value(): string {
    return this.#text;
  }

  json(): Iterable<string> {
    return [escapeUnsafe(JSON.stringify(this.#text))];
  }
}

export function stringNode(key: Key, text: string, note?: string): Node {
  return new PlainString(key, text, note);
}
