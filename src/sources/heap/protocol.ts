// What passes between a heap's tab and the thread that analyses it.
import type { Progress } from '#core/task.js';
import type { Analysis } from './analysis/analyse.js';

export interface SnapshotFile {
  readonly name: string;
  /** Absent for what is piped to the thread's own standard input. */
  readonly fd?: number;
  /** Absent for a pipe. */
  readonly bytes?: number;
}

export interface Request {
  readonly file: SnapshotFile;
  /** A snapshot to compare with. */
  readonly earlier?: SnapshotFile;
  /** Whether the process has other work, which comes first. */
  readonly isBackground?: boolean;
}

export type Reply =
  { readonly progress: Progress } | { readonly analysis: Analysis } | { readonly fault: string };
