import type { Bytes } from './bytes.js';

/** A file or stream as UTF-8 with random access: unpacked, transcoded and spooled where needed. */
export interface Input {
  readonly bytes: Bytes;
  /** False while more may arrive by itself. */
  readonly ended: boolean;
  /** Whether it comes from a pipe or the like, which may never end. */
  readonly isPipe?: boolean;
  /** Why it ended early, such as a full disk. */
  readonly failure?: string;
  readonly assumption?: string;
  /** Resolves when more has arrived or it has ended. */
  arrival(): Promise<void>;
  /** Takes in what was appended to a file. Gives false if the file has to be read anew. */
  extend?(): boolean;
  /** Takes no more from a stream, but keeps what has arrived. */
  stop?(): void;
  close(): void;
}
