import { messageOf } from '../../support/errors.js';
import { escapeString } from '../../text/escape.js';
import type { Key, Node } from '../../tree/node.js';
import { numberValue } from '../numbers.js';
import type { JsonDocument } from './json-document.js';
import type { Entry } from './page.js';
import { escapeUnsafe } from './reformat.js';
import { joinPieces, readString, textPieces, unescapedPieces } from './strings.js';

/** A number, `true`, `false` or `null`, as JSON writes it. */
export class WordNode implements Node {
  readonly kind: 'number' | 'boolean' | 'null';

  constructor(
    readonly key: Key,
    private readonly word: string,
    readonly note?: string,
  ) {
    if (word === 'true' || word === 'false') this.kind = 'boolean';
    else this.kind = word === 'null' ? 'null' : 'number';
  }

  get type(): string {
    return this.kind;
  }

  text(): string {
    return this.word;
  }

  value(): unknown {
    if (this.kind === 'number') return numberValue(this.word);
    return this.kind === 'null' ? null : this.word === 'true';
  }

  json(): Iterable<string> {
    return [this.word];
  }
}

/** A string literal or a text row. Only as much of it is read as is asked for. */
export class StringNode implements Node {
  readonly kind = 'string';
  readonly type = 'string';

  constructor(
    private readonly document: JsonDocument,
    readonly key: Key,
    private readonly entry: Entry,
    readonly note?: string,
  ) {}

  text(limit = Infinity): string {
    try {
      const { valueStart, isText } = this.entry;
      if (isText) return joinPieces(this.pieces(), limit);
      return readString(this.document.cache, valueStart + 1, this.contentEnd, limit);
    } catch (error) {
      // A head is for drawing, which must go on. The whole text is data, which must be right.
      if (limit === Infinity) throw error;
      return `(${messageOf(error)})`;
    }
  }

  textChunks(): Iterable<string> {
    this.complete();
    return this.entry.isText ? this.pieces() : unescapedPieces(this.pieces());
  }

  value(): string {
    this.complete();
    return this.text();
  }

  *json(): Iterable<string> {
    this.complete();
    yield '"';
    const escape = this.entry.isText ? escapeString : escapeUnsafe;
    for (const piece of this.pieces()) yield escape(piece);
    yield '"';
  }

  private complete(): void {
    if (this.document.index.span(this.entry.valueStart)?.open) this.document.indexer.catchUp();
  }

  /** A long string may have been scanned further since this node was made. */
  private get contentEnd(): number {
    const span = this.document.index.span(this.entry.valueStart);
    return span?.open ? span.end : (span ?? this.entry).end - 1;
  }

  private pieces(): Iterable<string> {
    const { valueStart, end, isText } = this.entry;
    const { cache } = this.document;
    if (isText) return textPieces(cache, valueStart, end);
    return textPieces(cache, valueStart + 1, this.contentEnd);
  }
}
