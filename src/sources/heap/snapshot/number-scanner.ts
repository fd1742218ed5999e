import { loadWasm, type WasmExports } from '#core/runtime/wasm.js';
import { isDigit } from './string-table.js';

interface Exports extends WasmExports<'INPUT' | 'INPUT_BYTES' | 'OUTPUT' | 'stoppedAt'> {
  scan(length: number, isSigned: boolean): number;
}

const MINUS = 0x2d;

/** Calls the scanner in ../assembly. */
export class NumberScanner {
  readonly #exports = loadWasm<Exports>('heap');
  readonly #input: Uint8Array;

  constructor() {
    const { memory, INPUT, INPUT_BYTES } = this.#exports;
    this.#input = new Uint8Array(memory.buffer, INPUT.value, INPUT_BYTES.value);
  }

  /**
   * Reads numbers from the start of `bytes`, except a last one that may continue in the next chunk.
   * The result is valid until the next call.
   */
  scan(bytes: Uint8Array, isSigned: boolean): { numbers: Float64Array; usedBytes: number } {
    let length = Math.min(bytes.length, this.#input.length);
    while (length > 0 && isDigit(bytes[length - 1]!)) length--;
    if (bytes[length - 1] === MINUS) length--;
    this.#input.set(bytes.subarray(0, length));
    const count = this.#exports.scan(length, isSigned);
    const { memory, OUTPUT, stoppedAt } = this.#exports;
    return {
      numbers: new Float64Array(memory.buffer, OUTPUT.value, count),
      usedBytes: stoppedAt.value,
    };
  }
}
