// What the thread of a pino transport sends to the thread that has the viewer.

/** Values of a thread's `state`. While it is `SENDING`, the viewer must not stop listening. */
export const PASSING = 0;
export const HOLDING = 1;
export const SENDING = 2;

/** How long each thread blocks for the other, which may be busy or still starting. */
export const MAX_WAIT_MS = 200;

export type FromTransport =
  /** The first message. The thread holds nothing until the viewer sets its state to `HOLDING`. */
  | { readonly state: Int32Array }
  /** Lines that were meant for the terminal. */
  | { readonly descriptor: number; readonly bytes: Uint8Array };
