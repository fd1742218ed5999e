import { readFileSync } from 'node:fs';
import { packageFile } from './package-files.js';
import { InputError, messageOf } from '../errors.js';
import { environmentProblem } from './unsupported.js';

// TypeScript declares WebAssembly only together with the DOM.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** What every module exports: its memory, and the numeric globals with these names. */
export type WasmExports<Global extends string> = Record<Global, { value: number }> & {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
};

/** The exports of a new instance of dist/NAME.wasm. */
export function loadWasm<Exports>(name: 'scanner' | 'heap' | 'query'): Exports {
  const module = new WebAssembly.Module(readFileSync(packageFile(`dist/${name}.wasm`)));
  try {
    return new WebAssembly.Instance(module).exports as Exports;
  } catch (error) {
    throw new InputError(environmentProblem(error) ?? messageOf(error), { cause: error });
  }
}
