// Replaces yoga-layout's entry, whose top-level await rules out require() and scry.sync.
import { readFileSync } from 'node:fs';
import loadYoga from 'yoga-internal:binaries/yoga-wasm-base64-esm.js';
import wrapAssembly from 'yoga-internal:src/wrapAssembly.js';
import { packageFile } from '../../../src/core/runtime/package-files.js';

// Emscripten fills this object with its exports as soon as the hook has called back.
const emscripten = {
  instantiateWasm(imports, receive) {
    const module = new WebAssembly.Module(readFileSync(packageFile('dist/yoga.wasm')));
    const instance = new WebAssembly.Instance(module, imports);
    receive(instance, module);
    return instance.exports;
  },
};
loadYoga(emscripten);

export default wrapAssembly(emscripten);
