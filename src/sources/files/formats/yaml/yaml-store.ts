// Parsed YAML in typed arrays, outside the heap. A scalar is stored as its offsets in the text, and
// decoded on demand. Each value has an id, and an alias reuses the id of its anchor.
import type { ScalarEvent } from 'js-yaml';
import { EVENT_ID, getScalarValue, SCALAR_STYLE } from './js-yaml.js';
import type { ScalarType } from './yaml-scalars.js';

const PAGE_BITS = 14;
const PAGE_MASK = 2 ** PAGE_BITS - 1;

/** Grows without copying. */
class IntList {
  length = 0;
  readonly #pages: Int32Array[] = [];

  push(value: number): void {
    if ((this.length & PAGE_MASK) === 0) this.#pages.push(new Int32Array(PAGE_MASK + 1));
    this.set(this.length++, value);
  }

  at(index: number): number {
    return this.#pages[index >> PAGE_BITS]![index & PAGE_MASK]!;
  }

  set(index: number, value: number): void {
    this.#pages[index >> PAGE_BITS]![index & PAGE_MASK] = value;
  }
}

export const Form = {
  Scalar: 0,
  Map: 1,
  Sequence: 2,
  /** Text that is not in the document as such: a tag, or a key that is a collection. */
  Name: 3,
  Fault: 4,
} as const;
export type Form = (typeof Form)[keyof typeof Form];

// A value is three cells: these bits, and a start and an end in the text or among the members.
const CELLS_PER_VALUE = 3;
const FORM_MASK = 0b111;
const IS_MERGED = 1 << 3;
const IS_ANCHORED = 1 << 4;
const IS_VERBATIM = 1 << 5;
const STYLE_SHIFT = 6;
const CHOMPING_SHIFT = 9;
const TYPE_SHIFT = 11;
const INDENT_SHIFT = 14;

export class YamlStore {
  /** Whether JSON can represent the document: it has no cycle and no syntax error. */
  isJson = true;
  readonly #cells = new IntList();
  /** The ids of each collection's items, or of its keys and values in turn. */
  readonly #members = new IntList();
  readonly #names: string[] = [];
  readonly #identities = new Map<number, object>();

  constructor(readonly text: string) {}

  addScalar(event: ScalarEvent, shift: number, type: ScalarType): number {
    const { valueStart, valueEnd, style, chomping, indent, fast } = event;
    const isEmpty = valueStart < 0;
    const bits =
      (fast || isEmpty ? IS_VERBATIM : 0) |
      (style << STYLE_SHIFT) |
      (chomping << CHOMPING_SHIFT) |
      (type << TYPE_SHIFT) |
      (indent << INDENT_SHIFT);
    return isEmpty ? this.#add(bits, 0, 0) : this.#add(bits, valueStart + shift, valueEnd + shift);
  }

  addText(form: typeof Form.Name | typeof Form.Fault, text: string): number {
    if (form === Form.Fault) this.isJson = false;
    this.#names.push(text);
    return this.#add(form, this.#names.length - 1, 0);
  }

  /** Adds an empty collection. `fill` comes later, so that it can be among its own members. */
  addCollection(form: Form): number {
    return this.#add(form, 0, 0);
  }

  fill(collection: number, ids: readonly number[], from = 0): void {
    this.#cells.set(collection + 1, this.#members.length);
    for (let index = from; index < ids.length; index++) this.#members.push(ids[index]!);
    this.#cells.set(collection + 2, this.#members.length);
  }

  /** A copy of a key, marked as taken from another map. */
  addMergedKey(key: number): number {
    const cells = this.#cells;
    return this.#add(cells.at(key) | IS_MERGED, cells.at(key + 1), cells.at(key + 2));
  }

  markAnchored(id: number): void {
    this.#cells.set(id, this.#cells.at(id) | IS_ANCHORED);
  }

  /** The same object each time, for a collection that an alias may stand for. */
  identityOf(id: number): object | undefined {
    if ((this.#cells.at(id) & IS_ANCHORED) === 0) return undefined;
    if (!this.#identities.has(id)) this.#identities.set(id, {});
    return this.#identities.get(id);
  }

  isMerged(key: number): boolean {
    return (this.#cells.at(key) & IS_MERGED) !== 0;
  }

  formOf(id: number): Form {
    return (this.#cells.at(id) & FORM_MASK) as Form;
  }

  typeOf(scalar: number): ScalarType {
    return ((this.#cells.at(scalar) >> TYPE_SHIFT) & 0b111) as ScalarType;
  }

  isPlain(scalar: number): boolean {
    return ((this.#cells.at(scalar) >> STYLE_SHIFT) & 0b111) === SCALAR_STYLE.PLAIN;
  }

  /** Twice the number of entries, for a map. */
  memberCount(collection: number): number {
    return this.#cells.at(collection + 2) - this.#cells.at(collection + 1);
  }

  memberAt(collection: number, index: number): number {
    return this.#members.at(this.#cells.at(collection + 1) + index);
  }

  /** About how many values a collection holds at any depth, not counting aliased ones. */
  estimateValues(collection: number): number {
    // Values are added in the order of the text, so the last descendant has the highest id.
    let last = collection;
    while (this.formOf(last) === Form.Map || this.formOf(last) === Form.Sequence) {
      let index = this.memberCount(last) - 1;
      while (index >= 0 && this.memberAt(last, index) <= last) index--;
      if (index < 0) break;
      last = this.memberAt(last, index);
    }
    return (last - collection) / CELLS_PER_VALUE;
  }

  membersOf(collection: number): number[] {
    const length = this.memberCount(collection);
    return Array.from({ length }, (_, index) => this.memberAt(collection, index));
  }

  /** The content of anything but a collection, without quotes, escapes or indentation. */
  textOf(id: number): string {
    const bits = this.#cells.at(id);
    const valueStart = this.#cells.at(id + 1);
    const valueEnd = this.#cells.at(id + 2);
    if ((bits & FORM_MASK) !== Form.Scalar) return this.#names[valueStart]!;
    if (bits & IS_VERBATIM) return this.text.slice(valueStart, valueEnd);
    return getScalarValue(this.text, {
      type: EVENT_ID.SCALAR,
      valueStart,
      valueEnd,
      style: (bits >> STYLE_SHIFT) & 0b111,
      chomping: (bits >> CHOMPING_SHIFT) & 0b11,
      indent: bits >> INDENT_SHIFT,
    } as ScalarEvent);
  }

  #add(bits: number, start: number, end: number): number {
    const id = this.#cells.length;
    this.#cells.push(bits);
    this.#cells.push(start);
    this.#cells.push(end);
    return id;
  }
}
