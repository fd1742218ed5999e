import { readFileSync } from 'node:fs';
import { packageFile } from '#core/runtime/package-files.js';
import { isDigit } from './string-table.js';

type Globals = Record<'INPUT' | 'INPUT_BYTES' | 'OUTPUT' | 'stoppedAt', { value: number }>;

// TypeScript declares WebAssembly only together with the DOM.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: Globals & { memory: { buffer: ArrayBuffer }; scan(length: number): number };
  };
};

/** The scanner of src/heap/assembly. */
export class NumberScanner {
  readonly #exports;
  readonly #input: Uint8Array;

  constructor() {
    const module = new WebAssembly.Module(readFileSync(packageFile('dist/heap.wasm')));
    this.#exports = new WebAssembly.Instance(module).exports;
    const { memory, INPUT, INPUT_BYTES } = this.#exports;
    this.#input = new Uint8Array(memory.buffer, INPUT.value, INPUT_BYTES.value);
  }

  /**
   * Reads numbers from the start of `bytes`, and leaves a last one that may go on beyond them.
   * They hold until the next call.
   */
  scan(bytes: Uint8Array): { numbers: Float64Array; usedBytes: number } {
    let length = Math.min(bytes.length, this.#input.length);
    while (length > 0 && isDigit(bytes[length - 1]!)) length--;
    this.#input.set(bytes.subarray(0, length));
    const count = this.#exports.scan(length);
    const { memory, OUTPUT, stoppedAt } = this.#exports;
    return {
      numbers: new Float64Array(memory.buffer, OUTPUT.value, count),
      usedBytes: stoppedAt.value,
    };
  }
}
