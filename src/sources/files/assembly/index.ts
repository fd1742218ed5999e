// The WebAssembly scanner for JSON and CSV, in AssemblyScript. Its driver is the TypeScript in
// ../json/scanner, whose protocol.ts defines the state and the events.
export { INPUT, STATE, EVENTS } from './memory';
export { scan } from './scanner';
export { PATTERN, findMatch } from './matcher';
export { skipPlainRows, skippedRows } from './rows';
