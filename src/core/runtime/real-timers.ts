// Timers that run although a test has faked Node's. The build puts these in place of the globals.
import timers from 'node:timers';
import { IS_NODE } from './runtime.js';

type Callback = (...args: unknown[]) => void;

/** Sinon and node:test replace even what node:timers exports, perhaps before scry is loaded. */
function isOriginal(
  name: 'setTimeout' | 'clearTimeout' | 'setImmediate' | 'clearImmediate',
): boolean {
  const source = Function.prototype.toString.call(timers[name]);
  return !IS_NODE || source.startsWith(`function ${name}(`);
}

/** A timeout made of `Atomics.waitAsync`. An idle port keeps the event loop alive for it. */
class FallbackTimer {
  readonly #port = new MessageChannel().port1;
  readonly #cell = new Int32Array(new SharedArrayBuffer(4));

  constructor(callback: () => void, delay: number) {
    this.#port.ref();
    const { waitAsync } = Atomics as unknown as {
      waitAsync: (...args: [Int32Array, number, number, number]) => { value: Promise<string> };
    };
    void waitAsync(this.#cell, 0, 0, Math.max(1, delay)).value.then(() => {
      if (this.#cell[0] !== 0) return;
      this.cancel();
      callback();
    });
  }

  unref(): this {
    this.#port.unref();
    return this;
  }

  cancel(): void {
    this.#cell[0] = 1;
    Atomics.notify(this.#cell, 0);
    this.#port.close();
  }
}

const fallback = {
  setTimeout: (callback: Callback, delay = 0, ...args: unknown[]) =>
    new FallbackTimer(() => callback(...args), delay),
  setImmediate: (callback: Callback, ...args: unknown[]) =>
    new FallbackTimer(() => callback(...args), 0),
  clearTimeout: (timer?: FallbackTimer) => timer?.cancel(),
  clearImmediate: (timer?: FallbackTimer) => timer?.cancel(),
};

const areOriginal = (
  ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate'] as const
).every(isOriginal);

export const { setTimeout, clearTimeout, setImmediate, clearImmediate } = areOriginal
  ? timers
  : fallback;

const uptime = process.uptime.bind(process);

/** Sinon fakes the `performance` of node:perf_hooks too, and `process.hrtime`. */
export const performance = { now: () => uptime() * 1000 };
