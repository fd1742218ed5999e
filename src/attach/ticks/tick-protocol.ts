// What the ticker and its worker share.

/** Indexes into the shared state. The two flags are 1 if they are set. */
export const [TICK, IS_RESTING, WANTS_PAUSE] = [0, 1, 2];

/** The values of `TICK`. The worker asks for no tick while one is pending. */
export const [READY, PENDING, STOPPED] = [0, 1, 2];

export interface TickerData {
  readonly state: Int32Array;
  /** Calls the tick, on the main thread. */
  readonly expression: string;
}
