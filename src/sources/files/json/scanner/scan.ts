import { isUtf8 } from 'node:buffer';
import { MAX_DEPTH } from '#core/tree/nodes.js';
import { readRange, type Bytes } from '../../input/bytes.js';
import { byteOrderMarkLength, firstStrayByte, wholeCharacters } from '../../input/utf8.js';
import { MAX_NUMBER_LENGTH, MAX_RETRACTED_BYTES } from '../../limits.js';
import { EVENT_LENGTH, Fault, Level, GRAIN_BYTES, INPUT_BYTES, Slot } from './protocol.js';
import { describeScanFault } from './scan-fault.js';
import { wasm } from './wasm.js';

export interface Dialect {
  /** RFC 8259 and nothing else. */
  readonly strict?: boolean;
  /**
   * After this many one-line values, a line that is not JSON is a text row and not damage.
   * With 0 the document is a list of lines even if it has only one.
   */
  readonly linesUntilText: number;
}

/** The result of one call of `scan`. Plain data, so that it can come from a worker. */
export interface Batch {
  readonly events: number[];
  /** The state to continue from. */
  readonly state: Float64Array;
  /** Whether there is nothing more to scan unless the bytes grow. */
  readonly drained: boolean;
  readonly fault?: string;
  /** Whether the fault is only text after whole values, as in a program's output. */
  readonly endsInText?: boolean;
}

export function initialState(bytes: Bytes, { strict = false, linesUntilText }: Dialect) {
  const start = strict ? 0 : byteOrderMarkLength(readRange(bytes, 0, 3));
  const state = new Float64Array(Slot.Length + Level.Length);
  state[Slot.Position] = start;
  state[Slot.LineStart] = start;
  state[Slot.LinesUntilText] = strict ? Infinity : linesUntilText;
  state[Slot.Strict] = Number(strict);
  state[Slot.MaxDepth] = MAX_DEPTH;
  state[Slot.MaxNumberLength] = MAX_NUMBER_LENGTH;
  state[Slot.MaxRetracted] = MAX_RETRACTED_BYTES;
  // The top level is like an array whose bracket would stand just before the document.
  state[Slot.Length + Level.Start] = start - 1;
  return state;
}

/** Scans the input `GRAIN_BYTES` at a time. Returns false if the scanner backtracked out of it. */
function scanInput(offset: number, length: number, last: boolean, found: number[]): boolean {
  const { scan, state, events } = wasm();
  let end = 0;
  do {
    end = Math.min(end + GRAIN_BYTES, length);
    const numbers = scan(offset, end, last && end === length) * EVENT_LENGTH;
    for (let index = 0; index < numbers; index++) found.push(events[index]!);
    if (state[Slot.Position]! < offset) return false;
  } while (end < length && !state[Slot.Fault]);
  return true;
}

/** Reads and scans one input's worth of bytes. Returns true if that was all there is. */
function scanNext(bytes: Bytes, final: boolean, found: number[]): boolean {
  const { input, state } = wasm();
  const offset = state[Slot.Position]!;
  const read = input.subarray(0, Math.min(INPUT_BYTES, bytes.size - offset));
  bytes.read(read, offset);
  const reachesEnd = offset + read.length === bytes.size;
  const whole = wholeCharacters(read);

  if (!state[Slot.SawStrayByte] && !isUtf8(whole)) {
    if (state[Slot.Strict]) {
      scanInput(offset, firstStrayByte(whole), false, found);
      state[Slot.Fault] ||= Fault.NotUtf8;
      return true;
    }
    state[Slot.SawStrayByte] = 1;
  }
  const last = final && reachesEnd;
  return scanInput(offset, last ? read.length : whole.length, last, found) && reachesEnd;
}

/**
 * Continues from the state `previous` for about `budget` bytes. If `final`, no more bytes will
 * come, so a value that is still open at the end is an error.
 */
export function scan(bytes: Bytes, previous: Float64Array, budget: number, final = false): Batch {
  const live = wasm().state;
  live.set(previous);
  const events: number[] = [];
  let drained = false;
  for (let spent = 0; spent < budget && !drained; spent += INPUT_BYTES) {
    drained = live[Slot.Fault] !== 0 || scanNext(bytes, final, events) || live[Slot.Fault] !== 0;
  }
  const state = live.slice(0, Slot.Length + (live[Slot.Depth]! + 1) * Level.Length);
  const fault = state[Slot.Fault] ? describeScanFault(bytes, state) : undefined;
  return { events, state, drained, fault, endsInText: endsInText(bytes, state) };
}

function endsInText(bytes: Bytes, state: Float64Array): boolean {
  const position = state[Slot.Position]!;
  const fault: Fault = state[Slot.Fault]!;
  if (fault !== Fault.Unexpected || position === bytes.size) return false;
  const topCount = state[Slot.Length + Level.Count]!;
  if (state[Slot.Depth]! > 0) return topCount > 1 && !state[Slot.ValueSpansLines];
  // A surplus comma or bracket is damage.
  return topCount > 0 && !/[,:\]}]/.test(readRange(bytes, position, position + 1).toString());
}
