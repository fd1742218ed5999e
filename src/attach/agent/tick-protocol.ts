// What the ticker and its worker share.

/** The values of the shared state. The worker asks for no tick while one is pending. */
export const [READY, PENDING, STOPPED] = [0, 1, 2];

export interface TickerData {
  readonly state: Int32Array;
  /** Calls the tick, on the main thread. */
  readonly expression: string;
}
