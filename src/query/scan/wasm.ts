import { loadWasm, type WasmExports } from '#core/runtime/wasm.js';
import { RECENT_TEXTS, SLACK_BYTES } from './protocol.js';

const PAGE_BYTES = 65_536;

interface Exports extends WasmExports<'FREE_MEMORY' | 'position'> {
  setUp(members: number, memberCount: number, entries: number): void;
  scanJson(at: number, end: number, most: number, wantsAllKeys: boolean): number;
  scanLine(at: number, end: number): void;
  scanLog(at: number, end: number, most: number, accessMembers: number): number;
  scanCsv(
    at: number,
    end: number,
    most: number,
    delimiter: number,
    columns: number,
    columnCount: number,
  ): number;
  recentText(start: number, length: number): number;
}

/** The functions of ../assembly, and views of the memory that they work on. */
export class WasmInstance {
  readonly wasm = loadWasm<Exports>('query');
  /** The string for each slot of `recentText`, once it has been needed a second time. */
  readonly recentTexts = new Array<string | undefined>(RECENT_TEXTS).fill(undefined);
  bytes = Buffer.from(this.wasm.memory.buffer);
  words = new Int32Array(this.wasm.memory.buffer);
  doubles = new Float64Array(this.wasm.memory.buffer);
  /** The scanner whose fields the memory is set up for. */
  owner: object | undefined;

  /** Makes sure that there is memory up to this address. */
  reserve(end: number): void {
    const { memory } = this.wasm;
    const lacking = end + SLACK_BYTES - memory.buffer.byteLength;
    if (lacking <= 0) return;
    memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.bytes = Buffer.from(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
  }
}

let instance: WasmInstance | undefined;

/** The thread's one instance. Scans take turns with it, a whole run at a time. */
export const sharedWasmInstance = () => (instance ??= new WasmInstance());
