// Keeps reading the keys while the program runs a step, even if its event loop does not turn.
import { orUndefined } from '#core/errors.js';
import { isMainThread } from '#terminal/real-process.js';
import { calledByDebugger, listen } from '../debugger/pauses.js';
import { startTicker, type Ticker } from '../ticks/ticker.js';

const TIMER_INTERVAL_MS = 60;

export class StepWatch {
  readonly #readKeys: () => void;
  /** Absent where the program is a worker thread, or may not start one. A timer then reads keys. */
  readonly #ticker: Ticker | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isInTick = false;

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

  /** A busy program would go on at the slow pace of V8's move, so a pause first ends that. */
  stop({ isMoving }: { isMoving: boolean }): void {
    this.rest();
    const ticker = this.#ticker;
    if (!ticker || !isMoving || !this.#isInTick) return ticker?.stop();
    const stopListening = listen({
      onPause() {
        ticker.stop();
        stopListening();
      },
    });
    ticker.setWantsPause(true);
  }

  #tick(): boolean {
    this.#isInTick = true;
    calledByDebugger(this.#readKeys);
    this.#isInTick = false;
    return true;
  }
}
