import type { Progress, Task } from '../task.js';
import type { Node } from './node.js';
import type { Pattern } from '../search/pattern.js';
import type { ProgramStop } from './program-stop.js';

/** `grew`: the nodes already read are still valid. `replaced`: `root` is a new tree. */
export type SourceChange = 'grew' | 'replaced';

/**
 * Whether all of the data is there. `loading`: more will come and it will end, as in a file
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
  /** What a search leaves out. It is shown when the search finds nothing. */
  readonly unsearched?: string;
  /** Present if the tree shows the variables of a stopped program. */
  readonly stop?: ProgramStop;
  /** Sets the one listener, which is also called for changes to `progress`. */
  onChange?(listener: (change: SourceChange) => void): void;
  /** Resolves when all that there is has been read. For a pipe, that is its end. */
  settled?(): Promise<void>;
  /** Checks once for growth or a rewrite. */
  refresh?(): void;
  /** Starts or stops watching for growth and rewrites. */
  follow?(on: boolean): void;
  /** Replaces the search of `/`, for a tree too large to walk. Returns a node of matches. */
  search?(pattern: Pattern): Task<Node>;
  /** Frees files, workers and timers. */
  close?(): void;
}
