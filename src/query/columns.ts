// The columns of a list, from a sample of its records.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { plainStep } from '#core/tree/path.js';
import { createPacer } from '#core/write/walking.js';
import { fieldName, type Field } from './fields.js';
import { guessNotation, isNumberNotation } from './notations.js';
import { samplePositions } from './positions.js';
import { asData, glanceAt } from '#core/tree/nodes.js';
import { isItem, isRecord } from './lists.js';
import { cached } from '#core/cached.js';
import { extraColumns } from '#core/tree/hidden-rows.js';

/** The sample is this many records from the start, and as many from all over the list. */
const SAMPLE_RECORDS = 100;
/** Getters and private fields are slow to read, and alike throughout a class. */
const SAMPLE_RECORDS_PER_CLASS = 10;
const MAX_COLUMNS = 500;
const MAX_NESTING = 3;
/** An object with more keys than this stays one column. */
const MAX_NESTED_FIELDS = 30;
/** A field in a smaller share of the records comes after the others. */
const RARE_SHARE = 0.05;
const MAX_SAMPLED_TEXT_LENGTH = 100;

export interface Column {
  readonly field: Field;
  /** The heading, unescaped: `address.city`. */
  readonly name: string;
  /** Whether it holds numbers, or strings that spell them. */
  readonly isNumeric: boolean;
}

/** The values that the sampled records have in one field. */
class FieldSample {
  readonly inner = new Map<string | number, FieldSample>();
  readonly strings: string[] = [];
  /** How many records have it. */
  count = 0;
  numbers = 0;
  /** Values other than numbers, strings, null and the objects that were read into `inner`. */
  others = 0;

  add(given: Node, depth: number): void {
    const node = asData(given);
    this.count++;
    if (hasColumns(node, depth)) this.#addFields(node, depth);
    else if (node.kind === 'number' || node.kind === 'bigint') this.numbers++;
    else if (node.kind === 'string') this.strings.push(node.text(MAX_SAMPLED_TEXT_LENGTH));
    else if (node.kind !== 'null' && node.kind !== 'undefined') this.others++;
  }

  #addFields({ children }: Node, depth: number): void {
    for (let index = 0; index < Math.min(children!.count, MAX_COLUMNS); index++) {
      const child = glanceAt(children!, index);
      if (child.isMetadata || child.key.kind === 'label') continue;
      this.addField(child, depth + 1);
    }
  }

  addField(child: Node, depth: number): void {
    cached(this.inner, plainStep(child.key), () => new FieldSample()).add(child, depth);
  }

  columns(field: Field): Column[] {
    const isSplit =
      this.inner.size > 0 && (field.length === 0 || this.inner.size <= MAX_NESTED_FIELDS);
    const hasOwnValues = this.numbers + this.strings.length + this.others > 0;
    const isRare = (sample: FieldSample) => Number(sample.count < this.count * RARE_SHARE);
    const places = [...this.inner].sort(([, a], [, b]) => isRare(a) - isRare(b));
    const inner = places.flatMap(([step, place]) => place.columns([...field, step]));
    const own = { field, name: fieldName(field), isNumeric: this.#isNumeric };
    if (!isSplit) return [own];
    if (!hasOwnValues) return inner;
    // Lines of text among the records of a log come after the records' own fields.
    return field.length === 0 ? [...inner, own] : [own, ...inner];
  }

  get #isNumeric(): boolean {
    const strings = this.strings.filter((text) => text !== '');
    if (this.others > 0 || this.inner.size > 0) return false;
    return strings.length > 0 ? isNumberNotation(guessNotation(strings)) : this.numbers > 0;
  }
}

function hasColumns({ kind, children, unbounded }: Node, depth: number): boolean {
  if (!children) return false;
  if (depth === 0) {
    return kind === 'object' || kind === 'error' || kind === 'array' || kind === 'map';
  }
  const isSmall = children.count > 0 && children.count <= MAX_NESTED_FIELDS;
  return kind === 'object' && isSmall && !unbounded && depth < MAX_NESTING;
}

/**
 * The list's columns in the order in which they first occur, with nested fields dotted. Rare ones
 * follow, and then the records' private fields and getters.
 */
export function* columnsOf({ children }: Node): Task<Column[]> {
  const count = children?.count ?? 0;
  const first = samplePositions(Math.min(count, SAMPLE_RECORDS), SAMPLE_RECORDS);
  const top = new FieldSample();
  const ofClasses = new FieldSample();
  const recordsByType = new Map<string, number>();
  const isDue = createPacer();
  for (const index of new Set([...first, ...samplePositions(count, SAMPLE_RECORDS)])) {
    const record = children!.at(index);
    if (isItem(record)) top.add(record, 0);
    const seen = recordsByType.get(record.type) ?? 0;
    recordsByType.set(record.type, seen + 1);
    if (seen < SAMPLE_RECORDS_PER_CLASS && isItem(record) && isRecord(record)) {
      const isNew = (name: string) => !top.inner.has(name);
      for (const field of extraColumns(record, isNew)) ofClasses.addField(field, MAX_NESTING);
    }
    if (isDue()) yield;
  }
  const hidden = [...ofClasses.inner].flatMap(([name, sample]) =>
    top.inner.has(name) ? [] : sample.columns([name]),
  );
  return [...top.columns([]), ...hidden].slice(0, MAX_COLUMNS);
}
