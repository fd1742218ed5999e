// TOML 1.1. The libraries either round times and floats and reorder keys, or take several times
// as long and cannot pause.
import { MAX_DEPTH } from '#core/tree/nodes.js';
import { tooDeep } from '../../faults.js';
import { LimitError, MAX_RECURSIVE_DEPTH } from '../../limits.js';
import { Cursor } from '../cursor.js';
import { ParseError, Pacer, type Parsing } from '../format.js';
import { readString, readWord } from './toml-scalars.js';
import { openTableJson, Table, type Origin } from './toml-table.js';

const SPACE = /[ \t]*/y;
const BLANKS = /[ \t\n]*/y;
const COMMENT = /#[^\0-\x08\n-\x1f\x7f]*/y;
const BARE_KEY = /[\w-]+/y;

export class TomlParser {
  /** After a syntax error, holds everything before it. */
  readonly root = new Table('header');
  /** Where a `#` and a digit first follow a value, as they do in prose. */
  numberSignAt: number | undefined;

  readonly #cursor: Cursor;
  readonly #pacer = new Pacer();

  constructor(text: string) {
    this.#cursor = new Cursor(text);
  }

  *parse(): Parsing<void> {
    const cursor = this.#cursor;
    let table = this.root;
    for (this.#skipBlanks(); cursor.next !== ''; this.#skipBlanks()) {
      if (cursor.next === '[') {
        table = this.#readHeader();
        this.#endLine();
      } else {
        yield* this.#readPair(table, 0);
      }
    }
  }

  #skipBlanks(): void {
    do this.#cursor.skip(BLANKS);
    while (this.#cursor.skip(COMMENT));
  }

  #endLine(): void {
    const cursor = this.#cursor;
    cursor.skip(SPACE);
    const start = cursor.offset;
    const [comment = ''] = cursor.match(COMMENT) ?? [];
    if (/^#\d/.test(comment)) this.numberSignAt ??= start;
    if (cursor.next !== '\n' && cursor.next !== '') throw cursor.unexpected('the end of the line');
  }

  #readKey(): string[] {
    const cursor = this.#cursor;
    const names: string[] = [];
    do {
      cursor.skip(SPACE);
      const isQuoted = cursor.next === '"' || cursor.next === "'";
      const name = isQuoted ? readString(cursor, true) : cursor.match(BARE_KEY)?.[0];
      if (name === undefined) throw cursor.unexpected('a key');
      names.push(name);
      if (names.length > MAX_DEPTH) throw new LimitError(tooDeep(MAX_DEPTH));
      cursor.skip(SPACE);
    } while (cursor.skip('.'));
    return names;
  }

  /** The table at this path of names. Missing tables are created. */
  #descend(from: Table, names: readonly string[], origin: Origin, offset: number): Table {
    let table = from;
    for (const name of names) {
      const found = table.get(name) ?? new Table(origin);
      const inner = Array.isArray(found) && origin !== 'dotted key' ? found.at(-1) : found;
      const isOpen =
        inner instanceof Table && (origin !== 'dotted key' || inner.origin !== 'header');
      if (!isOpen) throw alreadyDefined(name, offset);
      if (origin === 'dotted key') inner.origin = origin;
      table.set(name, found);
      table = inner;
    }
    return table;
  }

  #readHeader(): Table {
    const cursor = this.#cursor;
    const start = cursor.offset;
    const closer = cursor.match(/\[\[?/y)![0] === '[' ? ']' : ']]';
    const names = this.#readKey();
    if (!cursor.skip(closer)) throw cursor.unexpected(`'${closer}'`);
    const name = names.pop()!;
    const parent = this.#descend(this.root, names, 'parent of a header', start);
    const found = parent.get(name);
    const table = new Table('header');
    if (found === undefined) {
      parent.set(name, closer === ']' ? table : [table]);
    } else if (closer === ']]' && Array.isArray(found)) {
      found.push(table);
    } else if (closer === ']' && found instanceof Table && found.origin === 'parent of a header') {
      found.origin = 'header';
      return found;
    } else {
      throw alreadyDefined(name, start);
    }
    return table;
  }

  *#readPair(table: Table, depth: number): Parsing<void> {
    const cursor = this.#cursor;
    const start = cursor.offset;
    const names = this.#readKey();
    if (!cursor.skip('=')) throw cursor.unexpected("'='");
    cursor.skip(SPACE);
    const json = yield* this.#readValue(depth);
    if (depth === 0) this.#endLine();
    const name = names.pop()!;
    const parent = this.#descend(table, names, 'dotted key', start);
    if (parent.has(name)) throw alreadyDefined(name, start);
    parent.set(name, json);
  }

  *#readValue(depth: number): Parsing<string> {
    const cursor = this.#cursor;
    if (this.#pacer.isDue(cursor.offset)) yield cursor.offset;
    const { next } = cursor;
    if (next === '"' || next === "'") return JSON.stringify(readString(cursor));
    if (next !== '[' && next !== '{') return readWord(cursor);
    if (depth >= MAX_RECURSIVE_DEPTH) throw new LimitError(tooDeep(MAX_RECURSIVE_DEPTH));

    const closer = next === '[' ? ']' : '}';
    const items: string[] = [];
    const table = next === '{' ? new Table('header') : undefined;
    cursor.offset++;
    for (this.#skipBlanks(); cursor.next !== closer; this.#skipBlanks()) {
      if (table) yield* this.#readPair(table, depth + 1);
      else items.push(yield* this.#readValue(depth + 1));
      this.#skipBlanks();
      if (cursor.next === ',') cursor.offset++;
      else if (cursor.next !== closer) throw cursor.unexpected(`',' or '${closer}'`);
    }
    cursor.offset++;
    return table ? `${[...openTableJson(table)].join('')}}` : `[${items.join(',')}]`;
  }
}

function alreadyDefined(name: string, offset: number): ParseError {
  return new ParseError(`${JSON.stringify(name)} is already defined`, offset);
}
