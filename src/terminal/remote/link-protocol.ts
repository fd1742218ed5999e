// The data that a `Link` shares with its worker.
import type { Outbox } from '#core/runtime/mailbox.js';

/** Indexes into `counts`: messages that the main thread has received, and unsent characters. */
export const RECEIVED = 0;
export const UNSENT = 1;

/** The worker takes lines for the socket, or `null` to close it, and posts the screen's messages. */
export interface LinkData extends Outbox {
  readonly address: string;
  readonly counts: Int32Array;
  /** See interrupt-protocol.ts. */
  readonly runState: Int32Array;
}
