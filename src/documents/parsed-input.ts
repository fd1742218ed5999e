import type { Progress } from '../support/task.js';
import type { Node } from '../tree/node.js';

/** An input as one format reads it. */
export interface ParsedInput {
  /** Becomes another node if what was read so far turns out to have another shape. */
  readonly root: Node;
  readonly fault?: string;
  readonly assumptions?: readonly string[];
  /** Present until all of the input has been read. */
  readonly progress?: Progress;
  /** Resolves when more has been read. Present wherever `progress` can be. */
  progressed?(): Promise<void>;
  /** Reads on in a file that has grown. */
  resume?(): void;
  /** Resolves when the input is no longer in use. */
  close?(): Promise<void>;
}
