// The messages between a scan and its worker threads.
import type { RecordLayout } from '#core/tree/record-file.js';
import type { Work } from '../work/work.js';
import type { RunRequest } from './run-reader.js';

export type Request =
  | {
      readonly kind: 'begin';
      readonly descriptor: number;
      readonly layout: RecordLayout;
      readonly work: Work;
    }
  | ({ readonly kind: 'read' } & RunRequest)
  /** For work that aggregates: asks for the worker's total. */
  | { readonly kind: 'sum' };

/** A worker answers each request, in order. */
export interface Answer {
  /** How many of the wanted records went into the result. */
  readonly takenCount: number;
  readonly result?: unknown;
  /** The work threw. The scan repeats it on its own thread, to get the error itself. */
  readonly hasFailed?: boolean;
}
