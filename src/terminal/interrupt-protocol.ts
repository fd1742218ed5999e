// What the main thread and the interrupt worker share.

/** Indexes into `words`. */
export const STATE = 0;
export const RUN = 1;
export const LENGTH = 2;

/** Values of `STATE`. While the worker is `LOOKING`, the guarded code may not end. */
export const IDLE = 0;
export const RUNNING = 1;
export const LOOKING = 2;

export interface Shared {
  readonly descriptor: number;
  readonly words: Int32Array;
  /** Keys that the worker read and that were no interruption. */
  readonly typed: Uint8Array;
}
