// The state that the main thread shares with the worker that watches a step.

/** Indexes into the shared integers: the state, and how often the main thread has read the keys. */
export const STATE = 0;
export const POLLS = 1;

/** Values of `STATE`. */
export const IDLE = 0;
export const RUNNING = 1;
export const PAUSE_WANTED = 2;

export const POLL_INTERVAL_MS = 60;

export interface WatchData {
  readonly shared: Int32Array;
  /** The expression that has the main thread read the keys. */
  readonly poll: string;
}
