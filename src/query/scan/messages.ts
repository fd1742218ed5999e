// What passes between a scan and its worker threads.
import type { MessagePort } from 'node:worker_threads';
import type { RecordLayout } from '#core/tree/record-file.js';
import type { Work } from '../work/work.js';
import type { RunRequest } from './run-reader.js';

export interface WorkerSetup {
  readonly port: MessagePort;
  /** All workers add to this after each answer, so that a blocked thread can wait for any. */
  readonly answerCount: Int32Array;
}

export type Request =
  | {
      readonly kind: 'begin';
      readonly descriptor: number;
      readonly layout: RecordLayout;
      readonly work: Work;
    }
  | ({ readonly kind: 'read' } & RunRequest)
  /** For work that is summed up: asks for the sum. */
  | { readonly kind: 'sum' };

/** A worker answers each request, in turn. */
export interface Answer {
  /** How many of the wanted records went into the result. */
  readonly takenCount: number;
  readonly result?: unknown;
  /** The work threw. The scan does it again itself, to meet the error first-hand. */
  readonly hasFailed?: boolean;
}
