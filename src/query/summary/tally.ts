// Counting the values of a list, or of one field of its records, in bounded memory.
import type { Task } from '#core/task.js';
import { plainText } from '#core/text/spans.js';
import { briefSpans, isScalar } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { copyOfText } from '../cells.js';
import type { ColumnReader } from '../types/column-reader.js';
import { emptyRegisters, hashOf, hashText, register } from './distinct-counter.js';
import { emptyMeasures, measure, type Measures } from './measures.js';
import type { PassedOver } from '../groups/keys.js';
import { asData } from '#core/tree/nodes.js';

/** A longer string is known by its start and a hash. */
const MAX_KEPT_LENGTH = 200;
const MAX_HASHED_LENGTH = 2 ** 20;
export const BRIEF_LENGTH = 30;
/** Once there are too many values to count each, this many of the commonest still are. */
const CANDIDATES = 200;
/** Every nth other value becomes a candidate too, so a common one is soon counted. */
const ADMISSION_INTERVAL = 256;
const HASH_MASK = 2 ** 15 - 1;

export type TallyKey = null | boolean | number | bigint | string;

export interface Counted {
  count: number;
  /** A number as it was written. */
  readonly written?: string;
  /** For a value that its key does not spell, such as a date: its type, and its escaped text. */
  readonly other?: { readonly brief: string; readonly ms: number | undefined };
}

/** As plain data, which can pass between threads. */
export interface TallyData {
  /** The position of the first record that had the field. */
  first: number;
  readonly types: Map<string, number>;
  /** Every value, or if `hasAllValues` is false, the likely commonest with counts that may be low. */
  readonly values: Map<TallyKey, Counted>;
  hasAllValues: boolean;
  readonly registers: Uint8Array;
  readonly numbers: Measures;
  readonly dates: Measures;
  blanks: number;
  nonFinite: number;
  /** Strings such as `NA` in a column of numbers or dates. */
  placeholders: number;
  /** The first of the strings that the column's type cannot read, and how many there are. */
  readonly unread: PassedOver;
}

function typeOf({ kind }: Node): string {
  if (kind === 'hole') return 'empty';
  return kind === 'notice' || kind === 'fault' ? 'unread' : kind;
}

function keyOfText(text: string): string {
  if (text.length <= MAX_KEPT_LENGTH) return text;
  return `${text.slice(0, MAX_KEPT_LENGTH)} ${text.length} ${hashText(text.slice(0, MAX_HASHED_LENGTH))}`;
}

const VALUES_PER_STEP = 2000;

/** Values are only counted at first. Each different one is then measured once, with its count. */
export class Tally {
  readonly #data: TallyData;
  readonly #capacity: number;
  readonly #column: ColumnReader;
  /** Once only the commonest are counted: marks their hashes, which saves looking up the rest. */
  #candidateHashes: Uint8Array | undefined;
  #sinceAdmission = 0;
  #isFinished = false;
  /** The count of the latest type, which is as a rule that of the next value too. */
  #run = { type: '', count: 0 };

  constructor(first: number, capacity: number, column: ColumnReader) {
    this.#capacity = capacity;
    this.#column = column;
    this.#data = {
      first,
      types: new Map(),
      values: new Map(),
      hasAllValues: true,
      registers: emptyRegisters(),
      numbers: emptyMeasures(),
      dates: emptyMeasures(),
      blanks: 0,
      nonFinite: 0,
      placeholders: 0,
      unread: { count: 0 },
    };
  }

  /** Adds a value that was parsed from a file. `undefined` is a field that the record lacks. */
  addValue(value: unknown): void {
    if (value === undefined) return;
    if (typeof value === 'string') {
      this.#addType('string');
      this.#count(keyOfText(value));
    } else if (typeof value === 'object' && value !== null) {
      this.#addType(Array.isArray(value) ? 'array' : 'object');
    } else {
      this.#addType(value === null ? 'null' : typeof value === 'boolean' ? 'boolean' : 'number');
      this.#count(value as TallyKey);
    }
  }

  addNode(given: Node): void {
    const node = asData(given);
    const type = typeOf(node);
    this.#addType(type, node.kind === 'hole' ? (node.size ?? 1) : 1);
    if (!isScalar(node) || type !== node.kind) return;
    const text = node.text(MAX_HASHED_LENGTH);
    if (type === 'string') {
      this.#count(keyOfText(text));
    } else if (type === 'number' || type === 'boolean' || type === 'null') {
      this.#count(node.value() as TallyKey, type === 'number' ? text : undefined);
    } else if (type === 'bigint') {
      this.#count(node.value() as bigint);
    } else {
      const brief = plainText(briefSpans(node, BRIEF_LENGTH));
      const ms = type === 'date' ? Date.parse(text) : undefined;
      this.#count(keyOfText(`\0${type} ${text}`), text, { brief, ms });
    }
  }

  /** Nothing can be added afterwards. A second call gives the same data at once. */
  *finish(): Task<TallyData> {
    if (this.#isFinished) return this.#data;
    this.#isFinished = true;
    this.#endRun();
    let measured = 0;
    for (const [key, { count, written, other }] of this.#data.values) {
      register(this.#data.registers, hashOf(key));
      this.#measure(key, count, written, other);
      if (++measured % VALUES_PER_STEP === 0) yield;
    }
    return this.#data;
  }

  #addType(type: string, weight = 1): void {
    if (type !== this.#run.type) this.#endRun();
    this.#run.type = type;
    this.#run.count += weight;
  }

  #endRun(): void {
    const { types } = this.#data;
    const { type, count } = this.#run;
    if (count > 0) types.set(type, (types.get(type) ?? 0) + count);
    this.#run.count = 0;
  }

  #count(key: TallyKey, written?: string, other?: Counted['other']): void {
    const { values, registers } = this.#data;
    const candidates = this.#candidateHashes;
    if (candidates) {
      const hash = hashOf(key);
      register(registers, hash);
      this.#sinceAdmission = (this.#sinceAdmission + 1) % ADMISSION_INTERVAL;
      if (this.#sinceAdmission === 0) candidates[hash & HASH_MASK] = 1;
      if (!candidates[hash & HASH_MASK]) return this.#measure(key, 1, written, other);
    }
    const known = values.get(key);
    if (known) {
      known.count++;
      return;
    }
    values.set(typeof key === 'string' ? copyOfText(key) : key, { count: 1, written, other });
    if (values.size > (candidates ? 2 * CANDIDATES : this.#capacity)) this.#keepCommonest();
  }

  #keepCommonest(): void {
    const data = this.#data;
    data.hasAllValues = false;
    const candidates = (this.#candidateHashes ??= new Uint8Array(HASH_MASK + 1)).fill(0);
    const counts = Uint32Array.from(data.values.values(), ({ count }) => count).sort();
    const maxDroppedCount = counts[counts.length - CANDIDATES]!;
    for (const [key, { count, written, other }] of data.values) {
      const hash = hashOf(key);
      register(data.registers, hash);
      if (count > maxDroppedCount) {
        candidates[hash & HASH_MASK] = 1;
      } else {
        this.#measure(key, count, written, other);
        data.values.delete(key);
      }
    }
  }

  #measure(key: TallyKey, weight: number, written?: string, other?: Counted['other']): void {
    const data = this.#data;
    if (other?.ms !== undefined) this.#measureIn(data.dates, other.ms, weight, written);
    if (other) return;
    if (typeof key === 'string') this.#measureText(key, weight);
    else if (typeof key === 'number' || typeof key === 'bigint') {
      this.#measureIn(data.numbers, key, weight, written);
    }
  }

  #measureText(text: string, weight: number): void {
    const data = this.#data;
    const { notation } = this.#column.type;
    const reading = this.#column.read(text);
    if (text === '') data.blanks += weight;
    else if (reading === null) data.placeholders += weight;
    else if (typeof reading === 'object') this.#measureIn(data.dates, reading.ms, weight, text);
    else if (typeof reading === 'number' || typeof reading === 'bigint') {
      // Beside a mean with a decimal point, `1.234` with a point for thousands would mislead.
      this.#measureIn(
        data.numbers,
        reading,
        weight,
        notation === 'number-comma' ? undefined : text,
      );
    } else if (reading === undefined && notation !== 'text') {
      data.unread.count += weight;
      data.unread.example ??= copyOfText(text);
    }
  }

  #measureIn(measures: Measures, value: number | bigint, weight: number, text?: string): void {
    if (Number.isFinite(Number(value))) measure(measures, value, weight, text, this.#capacity);
    else this.#data.nonFinite += weight;
  }
}
