import { messageOf } from '#core/errors.js';
import { escapeString } from '#core/text/escape.js';
import type { Key, Node } from '#core/tree/node.js';
import { numberValue } from '../numbers.js';
import type { IndexedJson } from './indexed-json.js';
import type { Entry } from './segment.js';
import { escapeUnsafe } from './reformat.js';
import { joinPieces, readString, textPieces, unescapedPieces } from './strings.js';

/** A number, `true`, `false` or `null`, as JSON writes it. */
export class WordNode implements Node {
  readonly kind: 'number' | 'boolean' | 'null';
  readonly #word: string;

  constructor(
    readonly key: Key,
    word: string,
    readonly note?: string,
  ) {
    this.#word = word;
    if (word === 'true' || word === 'false') this.kind = 'boolean';
    else this.kind = word === 'null' ? 'null' : 'number';
  }

  get type(): string {
    return this.kind;
  }

  text(): string {
    return this.#word;
  }

  value(): unknown {
    if (this.kind === 'number') return numberValue(this.#word);
    return this.kind === 'null' ? null : this.#word === 'true';
  }

  json(): Iterable<string> {
    return [this.#word];
  }
}

/** A string literal or a text row. Only as much of it is read as is asked for. */
export class StringNode implements Node {
  readonly kind = 'string';
  readonly type = 'string';
  readonly #document: IndexedJson;
  readonly #entry: Entry;

  constructor(
    document: IndexedJson,
    readonly key: Key,
    entry: Entry,
    readonly note?: string,
  ) {
    this.#document = document;
    this.#entry = entry;
  }

  text(limit = Infinity): string {
    try {
      const { valueStart, isText } = this.#entry;
      if (isText) return joinPieces(this.#pieces(), limit);
      return readString(this.#document.cache, valueStart + 1, this.#contentEnd, limit);
    } catch (error) {
      // A limited text is only drawn, so it can show the error. The whole text is data: throw.
      if (limit === Infinity) throw error;
      return `(${messageOf(error)})`;
    }
  }

  textChunks(): Iterable<string> {
    this.#complete();
    return this.#entry.isText ? this.#pieces() : unescapedPieces(this.#pieces());
  }

  value(): string {
    this.#complete();
    return this.text();
  }

  *json(): Iterable<string> {
    this.#complete();
    yield '"';
    const escape = this.#entry.isText ? escapeString : escapeUnsafe;
    for (const piece of this.#pieces()) yield escape(piece);
    yield '"';
  }

  #complete(): void {
    if (this.#document.index.extent(this.#entry.valueStart)?.open) this.#document.indexer.catchUp();
  }

  /** A long string may have been scanned further since this node was made. */
  get #contentEnd(): number {
    const extent = this.#document.index.extent(this.#entry.valueStart);
    return extent?.open ? extent.end : (extent ?? this.#entry).end - 1;
  }

  #pieces(): Iterable<string> {
    const { valueStart, end, isText } = this.#entry;
    const { cache } = this.#document;
    if (isText) return textPieces(cache, valueStart, end);
    return textPieces(cache, valueStart + 1, this.#contentEnd);
  }
}
