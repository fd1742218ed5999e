import { loadWasm, type WasmExports } from '#core/runtime/wasm.js';
import { INPUT_BYTES } from './protocol.js';
import { InputError } from '#core/errors.js';
import { tooLittleAddressSpace } from '#core/runtime/address-space.js';

interface Exports extends WasmExports<'INPUT' | 'STATE' | 'EVENTS' | 'PATTERN'> {
  scan: (inputOffset: number, length: number, last: boolean) => number;
  findMatch: (length: number, wantsLast: boolean) => number;
  skipPlainRows: (
    from: number,
    stop: number,
    length: number,
    delimiter: number,
    width: number,
  ) => number;
  skippedRows: () => number;
}

/** The functions of ../../assembly, and views of the memory that they work on. */
interface Wasm extends Exports {
  readonly input: Buffer;
  readonly state: Float64Array;
  readonly events: Float64Array;
  readonly pattern: Uint8Array;
}

let instance: Wasm | undefined;

/** The thread's one instance. It keeps nothing between uses, so all documents share it. */
export function wasm(): Wasm {
  if (instance) return instance;
  const exports = loadWasm<Exports>('scanner');
  const { buffer } = exports.memory;
  // The module could not grow its memory.
  if (buffer.byteLength < exports.EVENTS.value) {
    throw new InputError(tooLittleAddressSpace('for WebAssembly'));
  }
  instance = {
    ...exports,
    input: Buffer.from(buffer, exports.INPUT.value, INPUT_BYTES),
    state: new Float64Array(buffer, exports.STATE.value),
    events: new Float64Array(buffer, exports.EVENTS.value),
    pattern: new Uint8Array(buffer, exports.PATTERN.value),
  };
  return instance;
}
