// Injected in place of the globals, which a test's fake timers replace.
export { performance } from 'node:perf_hooks';
export {
  clearImmediate,
  clearTimeout,
  setImmediate,
  setTimeout,
} from '../../src/support/real-timers.js';
