import { Marks, type Mark } from '../../marks.js';
import { Event, EVENT_LENGTH, Expect, Level, Slot } from './protocol.js';
import type { Batch } from './scan.js';

/** What is known of a container or a long string without reading it. */
export interface Extent {
  /** The offset after its last byte, or after the last that was scanned. */
  readonly end: number;
  readonly count: number;
  /** The number of its descendants. */
  readonly rows: number;
  /** Its end has not been seen: the scan is inside it, or stopped there. */
  readonly open?: boolean;
}

/** What the scanner has found so far. Containers and strings are keyed by their start offset. */
export class JsonIndex {
  /** The offset that stands for the sequence of top-level values. */
  readonly top: number;
  /** Changes whenever the open extents may have. */
  version = 0;
  fault: string | undefined;
  endsInText = false;

  readonly #closed = new Map<number, Extent>();
  readonly #marks = new Map<number, Marks>();
  #open: Map<number, Extent> | undefined;
  /** One bit for each top-level row. */
  #textRows = new Uint8Array(0);

  constructor(public state: Float64Array) {
    this.top = state[Slot.Length + Level.Start]!;
  }

  get entries(): number {
    return Math.max(this.#closed.size, this.#marks.size);
  }

  get position(): number {
    return this.state[Slot.Position]!;
  }

  /** The start of the innermost container that is open. */
  get innermost(): number {
    return this.state[Slot.Length + this.state[Slot.Depth]! * Level.Length + Level.Start]!;
  }

  apply({ events, state, fault, endsInText = false }: Batch): void {
    for (let at = 0; at < events.length; at += EVENT_LENGTH) {
      const kind: Event = events[at]!;
      const [first = 0, second = 0, third = 0, fourth = 0] = events.slice(at + 1, at + 5);
      if (kind === Event.Mark) this.#addMark(first, { index: second, start: third, rows: fourth });
      else if (kind === Event.TextRows) this.#addTextRows(first, second);
      else this.#closed.set(first, { end: second, count: third, rows: fourth });
    }
    this.state = state;
    this.fault = fault;
    this.endsInText = endsInText;
    this.#open = undefined;
    this.version++;
  }

  /** Restores the state from before the end of the input was scanned, since the file has grown. */
  rewind(state: Float64Array): void {
    const known = this.extent(this.top)!.count;
    this.apply({ events: [], state, drained: false });
    const { count } = this.extent(this.top)!;
    for (let row = count; row < known; row++) {
      if (this.isTextRow(row)) this.#textRows[Math.floor(row / 8)]! ^= 1 << (row % 8);
    }
    this.marksOf(this.top).dropAfter(count);
  }

  /** Absent for a small, closed value, which is not indexed. */
  extent(start: number): Extent | undefined {
    this.#open ??= this.#openExtents();
    return this.#open.get(start) ?? this.#closed.get(start);
  }

  isTextRow(row: number): boolean {
    return ((this.#textRows[Math.floor(row / 8)] ?? 0) & (1 << (row % 8))) !== 0;
  }

  /** The text rows from `first` up to `limit`. Absent if there are none. */
  textRowsIn(first: number, limit: number): Uint32Array | undefined {
    const last = Math.min(limit, this.#textRows.length * 8);
    if (last <= first) return undefined;
    const rows = new Uint32Array(last - first);
    let count = 0;
    for (let row = first; row < last; row++) if (this.isTextRow(row)) rows[count++] = row;
    return count > 0 ? rows.slice(0, count) : undefined;
  }

  get hasTextRows(): boolean {
    return this.#textRows.length > 0;
  }

  marksOf(container: number): Marks {
    return this.#marks.get(container) ?? new Marks(container + 1);
  }

  #addMark(container: number, mark: Mark): void {
    const marks = this.marksOf(container);
    marks.add(mark);
    this.#marks.set(container, marks);
  }

  #addTextRows(first: number, count: number): void {
    const needed = Math.ceil((first + count) / 8);
    if (needed > this.#textRows.length) {
      const larger = new Uint8Array(needed * 2);
      larger.set(this.#textRows);
      this.#textRows = larger;
    }
    for (let row = first; row < first + count; row++) {
      this.#textRows[Math.floor(row / 8)]! |= 1 << (row % 8);
    }
  }

  #openExtents(): Map<number, Extent> {
    const slot = (name: number): number => this.state[name]!;
    const extents = new Map<number, Extent>();
    const add = (start: number, count: number, rows: number, end = this.position) =>
      extents.set(start, { end, count, rows, open: true });

    // A line that may yet become a text row is not shown, since nodes must stay as they are.
    const lineLength = this.position - slot(Slot.LineStart);
    const mayBeText = slot(Slot.LinesUntilText) === 0 && lineLength <= slot(Slot.MaxRetracted);
    if (mayBeText && !this.fault) {
      return add(this.top, slot(Slot.CountAtLine), slot(Slot.RowsAtLine), slot(Slot.LineStart));
    }

    // An unfinished string is hidden too, unless it is so long that a row shows only its start.
    const expect: Expect = slot(Slot.Expect);
    const inString = expect === Expect.RestOfString;
    const hidden = Number(inString && !slot(Slot.InLongString));
    if (inString && !hidden) add(slot(Slot.StringStart), 0, 0);

    for (let depth = 0; depth <= slot(Slot.Depth); depth++) {
      const level = Slot.Length + depth * Level.Length;
      const count = slot(level + Level.Count) - (depth === slot(Slot.Depth) ? hidden : 0);
      const rows = slot(Slot.Rows) - slot(level + Level.RowsAtStart) - hidden;
      add(slot(level + Level.Start), count, rows);
    }
    return extents;
  }
}
