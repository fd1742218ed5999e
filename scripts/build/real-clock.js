// Injected in place of the globals, which a test's fake timers replace.
export {
  clearImmediate,
  clearTimeout,
  performance,
  setImmediate,
  setTimeout,
} from '../../src/core/runtime/real-timers.js';
