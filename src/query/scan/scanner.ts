// The driver of the scanner in ../assembly: it lays out the memory, and makes values of entries.
import { isUtf8 } from 'node:buffer';
import { LINE_FEED, OPEN_ARRAY, OPEN_OBJECT } from '#sources/files/json/ascii.js';
import { decodeText } from '#sources/files/input/utf8.js';
import type { CsvLayout } from '#core/tree/record-file.js';
import type { Collector, ScannedRecord } from '../work/collector.js';
import { membersOf, type Member } from './members.js';
import { parseJson } from './parse-json.js';
import { Entry, Found, MAX_RECENT_TEXT_BYTES, Member as Part } from './protocol.js';
import { sharedWasmInstance, type WasmInstance } from './wasm.js';
import { plainNumberIn } from '../types/numbers.js';

const ENTRY_BYTES = Entry.Length * 4;
/** The entries of one batch of records stay in the processor's cache. */
const BATCH_BYTES = 32_768;

/** Small enough for V8's young generation. The margin is for fields that are read out of order. */
const WINDOW_BYTES = 16_384;
const WINDOW_MARGIN_BYTES = 1024;

/** In the order of `AccessField`. */
const ACCESS_FIELDS =
  'method url status bytes time address user referrer agent request suffix'.split(' ');

const alignUp = (address: number) => Math.ceil(address / 64) * 64;
const EMPTY_ARRAY = Object.freeze([]);
const EMPTY_OBJECT = Object.freeze({});

type Wanted = Pick<Collector<unknown>, 'fields' | 'wantsTopFields' | 'numberFields'>;
type Fields = Record<string, unknown>;

/** Scans a batch of records at a time. As a `ScannedRecord`, it is the one last selected. */
export class Scanner implements ScannedRecord {
  /** The most records that one batch holds. */
  readonly batchSize: number;
  readonly #machine: WasmInstance = sharedWasmInstance();
  readonly #members: readonly Member[];
  /** By the member's index. */
  readonly #takesNumber: readonly boolean[];
  /** For each member with children, an object that is filled anew for every record. */
  readonly #objects: readonly Fields[];
  readonly #row: { names: string[]; values: unknown[] };
  readonly #hasAsciiNames: boolean;
  readonly #wantsTopFields: boolean;
  readonly #givesWholeRows: boolean;
  readonly #jsonKeys: readonly string[];
  readonly #csv: CsvLayout | undefined;
  readonly #addresses: Record<'table' | 'names' | 'columns' | 'entries' | 'input', number>;
  #fileOffset = 0;
  #at = 0;
  #end = 0;
  /** Some of the input, with one character for each byte. */
  #window = '';
  #windowStart = 0;
  #isUtf8: boolean | undefined;
  /** The index in `words` of the selected record's entries. */
  #record = 0;

  constructor(
    { fields, wantsTopFields = false, numberFields = [] }: Wanted,
    csv: CsvLayout | undefined,
  ) {
    this.#wantsTopFields = wantsTopFields;
    this.#csv = csv;
    const wantsEveryCell = csv && (wantsTopFields || membersOf(fields).length === 1);
    const members = wantsEveryCell ? cellMembers(csv) : membersOf(fields);
    this.#members = members;
    this.#takesNumber = members.map(
      ({ name, parent, index }) => index > 0 && parent === 0 && numberFields.includes(name),
    );
    this.#hasAsciiNames = members.every(({ name }) => Buffer.byteLength(name) === name.length);
    this.#row = { names: members[0]!.children.map(({ name }) => name), values: [] };
    this.#givesWholeRows = wantsEveryCell === true && !wantsTopFields;
    this.#jsonKeys = csv?.names.map((name) => `${JSON.stringify(name)}:`) ?? [];
    this.#objects = members.map(({ children }) => {
      return Object.fromEntries(children.map(({ name }) => [name, undefined]));
    });

    const recordBytes = members.length * ENTRY_BYTES;
    this.batchSize = Math.ceil(BATCH_BYTES / recordBytes);
    const table = this.#machine.wasm.FREE_MEMORY.value;
    const names = table + members.length * Part.Length * 4;
    const columns = alignUp(
      members.reduce((end, { name }) => end + Buffer.byteLength(name), names),
    );
    const entries = alignUp(columns + (csv?.names ?? ACCESS_FIELDS).length * 4);
    const input = alignUp(entries + this.batchSize * recordBytes + 1);
    this.#addresses = { table, names, columns, entries, input };
  }

  /** Room for the next input, to be filled before the first scan. */
  input(length: number, fileOffset: number): Buffer {
    this.#fileOffset = fileOffset;
    const start = this.#addresses.input;
    this.#machine.reserve(start + length);
    if (this.#machine.owner !== this) this.#setUp();
    this.#at = start;
    this.#end = start + length;
    this.#window = '';
    this.#isUtf8 = undefined;
    return this.#machine.bytes.subarray(start, this.#end);
  }

  /** Where in the input the next scan starts. */
  get offset(): number {
    return this.#at - this.#addresses.input;
  }

  set offset(offset: number) {
    this.#at = this.#addresses.input + offset;
  }

  /** Scans the next records, and gives their number: 0 at one that it cannot read. */
  scan(most: number): number {
    const [wasm, csv, count] = [this.#machine.wasm, this.#csv, Math.min(most, this.batchSize)];
    const { columns } = this.#addresses;
    const scanned = csv
      ? wasm.scanCsv(
          this.#at,
          this.#end,
          count,
          csv.delimiter.charCodeAt(0),
          columns,
          csv.names.length,
        )
      : wasm.scanJson(this.#at, this.#end, count, this.#wantsTopFields || this.#mayHaveLatin1Names);
    this.#at = wasm.position.value;
    return scanned;
  }

  /** Scans the next lines of a log, and gives their number: 0 at one that it cannot read. */
  scanLog(most: number): number {
    if (this.#members.length === 1 || this.#wantsTopFields || this.#mayHaveLatin1Names) return 0;
    const { wasm, bytes } = this.#machine;
    bytes[this.#end] = LINE_FEED;
    const count = Math.min(most, this.batchSize);
    const scanned = wasm.scanLog(this.#at, this.#end, count, this.#addresses.columns);
    this.#at = wasm.position.value;
    return scanned;
  }

  /** In a log's line, the text before the record. */
  prefix(): string {
    const [start, end] = [this.#recordPart(Entry.Start), this.#recordPart(Entry.PrefixEnd)];
    return start === end ? '' : this.#text(start, end, false);
  }

  /** Scans one record that is a line of text. */
  scanLine(): number {
    this.#machine.wasm.scanLine(this.#at, this.#end);
    this.#at = this.#machine.wasm.position.value;
    return 1;
  }

  /** The text of the selected line. */
  line(): string {
    return decodeText(
      this.#machine.bytes,
      this.#recordPart(Entry.Start),
      this.#recordPart(Entry.End),
    );
  }

  select(indexInBatch: number): this {
    this.#record = this.#addresses.entries / 4 + indexInBatch * this.#members.length * Entry.Length;
    return this;
  }

  get place(): ScannedRecord['place'] {
    if (this.#isLineOfText) return undefined;
    const shift = this.#fileOffset - this.#addresses.input;
    return {
      start: this.#recordPart(Entry.Start) + shift,
      end: this.#recordPart(Entry.End) + shift,
    };
  }

  value(): unknown {
    const value = this.#valueOf(this.#members[0]!);
    // The caller may keep a whole row, so it gets a copy of the reused object.
    return this.#givesWholeRows ? { ...(value as Fields) } : value;
  }

  row(): { names: string[]; values: unknown[] } | undefined {
    if (this.#recordPart(Entry.Found) !== (Found.Members as number)) return undefined;
    const { children } = this.#members[0]!;
    const { values } = this.#row;
    for (let index = 0; index < children.length; index++) {
      values[index] = this.#valueOf(children[index]!);
    }
    return this.#row;
  }

  source(): string | undefined {
    if (this.#isLineOfText) return undefined;
    return decodeText(
      this.#machine.bytes,
      this.#recordPart(Entry.Start),
      this.#recordPart(Entry.End),
    );
  }

  json(): string {
    if (!this.#csv) return this.source() ?? JSON.stringify(this.value());
    const cells = this.#members[0]!.children.map((member, column) => {
      return this.#jsonKeys[column]! + JSON.stringify(this.#valueOf(member));
    });
    return `{${cells.join(',')}}`;
  }

  /** Whether a wanted name may be spelled in Windows-1252, which only parsing would recognize. */
  get #mayHaveLatin1Names(): boolean {
    if (this.#hasAsciiNames) return false;
    this.#isUtf8 ??= isUtf8(this.#machine.bytes.subarray(this.#addresses.input, this.#end));
    return !this.#isUtf8;
  }

  get #isLineOfText(): boolean {
    return this.#recordPart(Entry.Found) === (Found.Utf8 as number);
  }

  #recordPart(part: Entry): number {
    return this.#machine.words[this.#record + part]!;
  }

  #valueOf(member: Member): unknown {
    const words = this.#machine.words;
    const entry = this.#record + member.index * Entry.Length;
    const start = words[entry + Entry.Start]!;
    const end = words[entry + Entry.End]!;
    switch (words[entry + Entry.Found] as Found) {
      case Found.Nothing:
        return undefined;
      case Found.Null:
        return null;
      case Found.True:
        return true;
      case Found.False:
        return false;
      case Found.Number:
        return this.#machine.doubles[(entry + Entry.End) / 2];
      case Found.Ascii:
        return (
          (this.#takesNumber[member.index]
            ? plainNumberIn(this.#machine.bytes, start, end)
            : undefined) ?? this.#text(start, end, true)
        );
      case Found.Utf8:
        return this.#text(start, end, false);
      case Found.Quoted:
        return decodeText(this.#machine.bytes, start, end).replaceAll('""', '"');
      case Found.Members:
        return this.#filledObject(member);
      case Found.Json:
        return this.#parsed(member, start, end);
    }
  }

  #filledObject({ index, children }: Member): Fields {
    const object = this.#objects[index]!;
    for (const child of children) object[child.name] = this.#valueOf(child);
    return object;
  }

  #parsed({ index }: Member, start: number, end: number): unknown {
    if (this.#wantsTopFields && index > 0) {
      if (this.#machine.bytes[start] === OPEN_ARRAY) return EMPTY_ARRAY;
      if (this.#machine.bytes[start] === OPEN_OBJECT) return EMPTY_OBJECT;
    }
    return parseJson(decodeText(this.#machine.bytes, start, end));
  }

  #text(start: number, end: number, isAscii: boolean): string {
    if (end - start <= MAX_RECENT_TEXT_BYTES) {
      const slot = this.#machine.wasm.recentText(start, end - start);
      if (slot >= 0) {
        return (this.#machine.recentTexts[slot] ??= decodeText(this.#machine.bytes, start, end));
      }
      this.#machine.recentTexts[~slot] = undefined;
    }
    return isAscii ? this.#asciiText(start, end) : decodeText(this.#machine.bytes, start, end);
  }

  /** Cutting from a longer string is several times faster than decoding each short one. */
  #asciiText(start: number, end: number): string {
    if (start < this.#windowStart || end > this.#windowStart + this.#window.length) {
      this.#windowStart = Math.max(start - WINDOW_MARGIN_BYTES, 0);
      const windowEnd = Math.max(end, start + WINDOW_BYTES);
      this.#window = this.#machine.bytes.toString('latin1', this.#windowStart, windowEnd);
    }
    return this.#window.slice(start - this.#windowStart, end - this.#windowStart);
  }

  #setUp(): void {
    const { table, names, entries } = this.#addresses;
    const members = this.#members;
    let nameAt = names;
    for (const { name, index, parent, end, children } of members) {
      const parts = this.#machine.words.subarray(table / 4 + index * Part.Length);
      const isLastChild = end === members[parent]!.end;
      parts[Part.Name] = nameAt;
      parts[Part.NameLength] = this.#machine.bytes.write(name, nameAt);
      parts[Part.Parent] = parent;
      parts[Part.FirstChild] = children[0]?.index ?? 0;
      parts[Part.NextSibling] = isLastChild ? parent + 1 : end;
      parts[Part.End] = end;
      nameAt += parts[Part.NameLength];
    }
    const cells = new Map(members[0]!.children.map(({ name, index }) => [name, index]));
    const wantedBy = (this.#csv?.names ?? ACCESS_FIELDS).map((name) => cells.get(name) ?? 0);
    this.#machine.words.set(wantedBy, this.#addresses.columns / 4);
    this.#machine.wasm.setUp(table, members.length, entries);
    this.#machine.owner = this;
  }
}

/** A member for each column. The scanner knows columns by position, so any name will do. */
function cellMembers({ names }: CsvLayout): Member[] {
  const children = names.map((name, column) => {
    return { name, index: column + 1, parent: 0, end: column + 2, children: [] };
  });
  return [{ name: '', index: 0, parent: 0, end: names.length + 1, children }, ...children];
}
