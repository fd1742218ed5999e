// What a link shares with its worker.
import type { MessagePort } from 'node:worker_threads';

/** Indexes into `counts`: messages for the main thread, and characters that wait for the socket. */
export const POSTED = 0;
export const TAKEN = 1;
export const UNSENT = 2;

export interface LinkData {
  readonly address: string;
  /** Takes lines for the socket, and `null` to close it. Gives the screen's messages. */
  readonly port: MessagePort;
  readonly counts: Int32Array;
  /** For interrupting the program's code. */
  readonly words: Int32Array;
}
