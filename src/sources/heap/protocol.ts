// The messages between `HeapSource` and its worker.
import type { MessagePort } from 'node:worker_threads';
import type { Progress } from '#core/task.js';
import type { Analysis } from './analysis/analyse.js';

export interface SnapshotFile {
  readonly name: string;
  /** Absent for standard input, which is piped to the worker. */
  readonly fd?: number;
  /** Absent for a pipe. */
  readonly bytes?: number;
}

export interface Request {
  readonly file: SnapshotFile;
  /** A snapshot to compare with. */
  readonly earlier?: SnapshotFile;
  /** Whether the worker should run at a lower priority. */
  readonly isBackground?: boolean;
}

export interface WorkerData extends Request {
  /** Takes the replies. */
  readonly port: MessagePort;
}

export type Reply =
  { readonly progress: Progress } | { readonly analysis: Analysis } | { readonly fault: string };
