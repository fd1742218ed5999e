// Keeps reading the keys while the program runs a step, even if its event loop does not turn.
import { orUndefined } from '#core/errors.js';
import { isMainThread } from '#terminal/real-process.js';
import { calledByDebugger, listen, runDeferred } from '../debugger/pauses.js';
import { startTicker, type Ticker } from '../ticks/ticker.js';

const TIMER_INTERVAL_MS = 60;

export class StepWatch {
  readonly #readKeys: () => void;
  /** Absent where the program is a worker thread, or may not start one. A timer then reads keys. */
  readonly #ticker: Ticker | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isOver = false;

  constructor(readKeys: () => void) {
    this.#readKeys = readKeys;
    if (isMainThread()) this.#ticker = orUndefined(() => startTicker(() => this.#tick()));
  }

  get canPause(): boolean {
    return this.#ticker !== undefined;
  }

  start(): void {
    if (this.#ticker) this.#ticker.setResting(false);
    else this.#timer = setInterval(this.#readKeys, TIMER_INTERVAL_MS).unref();
  }

  rest(): void {
    clearInterval(this.#timer);
    this.#ticker?.setResting(true);
  }

  pauseProgram(): void {
    this.#ticker?.setWantsPause(true);
  }

  /** Call this first at every pause: the program cannot leave one while a pause is wanted. */
  notePause(): void {
    this.#ticker?.setWantsPause(false);
  }

  stop(): void {
    this.rest();
    this.#ticker?.stop();
  }

  /** An unfinished move of V8's keeps the program slow, so this pauses once to cancel it. */
  stopAfterMove(): void {
    const ticker = this.#ticker;
    if (!ticker) return this.stop();
    const stopListening = listen({
      onPause: () => {
        stopListening();
        ticker.setWantsPause(false);
        ticker.setResting(false);
        this.#isOver = true;
      },
    });
    ticker.setWantsPause(true);
  }

  #tick(): boolean {
    // The event loop may never turn to remove the breakpoints and switch the debugger off.
    if (this.#isOver) runDeferred();
    else calledByDebugger(this.#readKeys);
    return !this.#isOver;
  }
}
