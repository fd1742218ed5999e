export { INPUT, STATE, EVENTS } from './memory';
export { scan } from './scanner';
export { PATTERN, findMatch } from './matcher';
export { skipPlainRows, skippedRows } from './rows';
