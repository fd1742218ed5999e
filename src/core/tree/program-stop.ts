// What the viewer knows of a program that has stopped: at a pause, or at an uncaught error.
import type { Node } from './node.js';

export type StepRequest =
  | { readonly kind: 'over' | 'into' | 'out'; readonly times: number }
  /** Runs to a line of the current file, or to the line that a row of source shows. */
  | { readonly kind: 'line'; readonly line: number | Node };

export interface CurrentCode {
  /** `src/app.js:12` */
  readonly place: string;
  readonly lines: readonly string[];
  /** Counts from 1. */
  readonly line: number;
}

export interface ProgramStop {
  /** Absent if the source cannot be read. */
  readonly code: CurrentCode | undefined;
  /** The lines that the program has printed during steps. */
  readonly output: readonly string[];
  readonly canStep: boolean;
  /** Set if nothing is waiting for a pick. */
  readonly whyNoPick: string | undefined;
  isSourceLine(node: Node): boolean;
  /** Sets how far the program will run when the viewer resumes it. Throws if it cannot. */
  planStep(request: StepRequest): void;
}
