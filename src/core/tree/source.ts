import type { Progress, Task } from '../task.js';
import type { Node } from './node.js';
import type { Pattern } from '../search/pattern.js';

/** `grew`: the nodes already read still hold. `replaced`: `root` is a new tree. */
export type SourceChange = 'grew' | 'replaced';

/**
 * The one answer to "is this all of it?". `loading`: more is sure to come, and to end, as in a file
 * that is being unpacked or indexed. `open`: a pipe that has not been closed, and may never be.
 */
export type Completeness = 'complete' | 'loading' | 'open';

/** What a tab shows. A live value has only a root; a file has the rest as well. */
export interface Source {
  readonly root: Node;
  /** What had to be guessed, for the status line: `assumed Windows-1252`. */
  readonly assumptions?: readonly string[];
  /** Absent means `complete`. */
  readonly completeness?: Completeness;
  /** Present while the source is being read in the background. */
  readonly progress?: Progress;
  /** The damage found so far: cause, line and column, then an excerpt on further lines. */
  readonly fault?: string;
  /** What a search leaves out, to say when it finds nothing. */
  readonly unsearched?: string;
  /** Sets the one listener, which also hears of changes to `progress`. */
  onChange?(listener: (change: SourceChange) => void): void;
  /** Resolves when all that there is has been read. For a pipe, that is its end. */
  settled?(): Promise<void>;
  /** Looks once for growth or a rewrite. */
  refresh?(): void;
  /** Starts or stops looking for growth and rewrites. */
  follow?(on: boolean): void;
  /** Answers `/` itself, where the tree is too large to walk: a node that holds what it found. */
  search?(pattern: Pattern): Task<Node>;
  /** Frees files, workers and timers. */
  close?(): void;
}
