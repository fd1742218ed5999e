import { EVENT_LENGTH, Event, Level, INPUT_BYTES, Slot } from '../json/scanner/protocol';

const MAX_LEVELS = 16384;
const MAX_EVENTS = INPUT_BYTES / 2;
// Vector loads and a match in progress read past the end of the input.
const INPUT_SLACK = 1024;

export const LEVEL_BYTES = Level.Length * 8;
const EVENT_BYTES = EVENT_LENGTH * 8;

// These lie above the static data, so that the module holds no megabytes of zeros.
export const INPUT: usize = 65536;
const INPUT_END = INPUT + INPUT_BYTES + INPUT_SLACK;
/** One bit for each input address: set at a quote, a backslash or a control character. */
export const STOP_BITS = INPUT_END;
export const STATE: usize = STOP_BITS + INPUT_END / 8;
export const TOP_LEVEL: usize = STATE + Slot.Length * 8;
export const EVENTS: usize = TOP_LEVEL + MAX_LEVELS * LEVEL_BYTES;

memory.grow(i32((EVENTS + MAX_EVENTS * EVENT_BYTES) >> 16) + 1 - memory.size());

/** Added to an address in the input, this gives its offset in the document. */
let origin: f64 = 0;
export let eventCount = 0;

export function beginPiece(inputOffset: f64): void {
  origin = inputOffset - f64(INPUT);
  eventCount = 0;
}

export function offsetOf(at: usize): f64 {
  return origin + f64(i32(at));
}

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

export function get(slot: Slot): f64 {
  return load<f64>(STATE + slot * 8);
}

export function set(slot: Slot, value: f64): void {
  store<f64>(STATE + slot * 8, value);
}

export function levelAt(depth: f64): usize {
  return TOP_LEVEL + i32(depth) * LEVEL_BYTES;
}

export function field(level: usize, name: Level): f64 {
  return load<f64>(level + name * 8);
}

export function setField(level: usize, name: Level, value: f64): void {
  store<f64>(level + name * 8, value);
}

export function emit(kind: Event, first: f64, second: f64, third: f64, fourth: f64): void {
  const event = EVENTS + eventCount++ * EVENT_BYTES;
  store<f64>(event, kind);
  store<f64>(event, first, 8);
  store<f64>(event, second, 16);
  store<f64>(event, third, 24);
  store<f64>(event, fourth, 32);
}

/** Reports a text row. Consecutive text rows share one event. */
export function emitTextRow(index: f64): void {
  const last = EVENTS + (eventCount - 1) * EVENT_BYTES;
  if (eventCount > 0 && load<f64>(last) === Event.TextRows) {
    const length = load<f64>(last, 16);
    if (load<f64>(last, 8) + length === index) {
      store<f64>(last, length + 1, 16);
      return;
    }
  }
  emit(Event.TextRows, index, 1, 0, 0);
}
