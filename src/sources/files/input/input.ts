import type { Bytes } from './bytes.js';

/** A file or stream as UTF-8 with random access: unpacked, transcoded and spooled where needed. */
export interface Input {
  readonly bytes: Bytes;
  /** False while a stream may deliver more. */
  readonly ended: boolean;
  /** Whether it comes from a pipe or the like, which may never end. */
  readonly isPipe?: boolean;
  /** Why it ended early, such as a full disk. */
  readonly failure?: string;
  readonly assumptions?: readonly string[];
  /** Resolves when more has arrived or it has ended. */
  arrival(): Promise<void>;
  /** Includes bytes that were appended to a file. Returns false if it must be reloaded. */
  extend?(): boolean;
  /** Stops reading a stream, but keeps what has arrived. */
  stop?(): void;
  close(): void;
}
