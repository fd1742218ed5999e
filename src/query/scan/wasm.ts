import { readFileSync } from 'node:fs';
import { packageFile } from '#core/runtime/package-files.js';
import { RECENT_TEXTS, SLACK_BYTES } from './protocol.js';

const PAGE_BYTES = 65_536;

interface Exports extends Record<'FREE_MEMORY' | 'position', { value: number }> {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  setUp(members: number, memberCount: number, entries: number): void;
  scanJson(at: number, end: number, most: number, surveys: boolean): number;
  scanLine(at: number, end: number): void;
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

// TypeScript declares WebAssembly only together with the DOM.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

/** The functions of ../assembly, and views of the memory that they work on. */
export class Machine {
  readonly wasm = new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(packageFile('dist/query.wasm'))),
  ).exports;
  /** The string for each slot of `recentText`, once it has been needed a second time. */
  readonly recentTexts = new Array<string | undefined>(RECENT_TEXTS).fill(undefined);
  bytes = Buffer.from(this.wasm.memory.buffer);
  words = new Int32Array(this.wasm.memory.buffer);
  doubles = new Float64Array(this.wasm.memory.buffer);
  /** Whose fields the memory is set up for. */
  user: object | undefined;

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

let machine: Machine | undefined;

/** The thread's one instance. Scans take turns with it, a whole run at a time. */
export const sharedMachine = () => (machine ??= new Machine());
