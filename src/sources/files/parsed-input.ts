import type { Progress } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Input } from './input/input.js';

export interface ParsedInput {
  /** Is replaced if the shape changes, as when a second top-level value makes it a list. */
  readonly root: Node;
  readonly fault?: string;
  readonly assumptions?: readonly string[];
  /** Present until all of the input has been read. */
  readonly progress?: Progress;
  /** Resolves when more has been read. Present wherever `progress` can be. */
  progressed?(): Promise<void>;
  /** Continues parsing a file that has grown. */
  resume?(): void;
  /** Resolves when the input is no longer in use. */
  close?(): Promise<void>;
}

export interface Opened {
  /** The given input, or a wrapper around it such as `RewrittenInput`. */
  readonly input: Input;
  readonly parsed: ParsedInput;
  /** Present if the format was guessed from only a part of the input. */
  readonly recheck?: FormatRecheck;
}

export interface FormatRecheck {
  /** Whether `run` should be called, now that parsing has ended. */
  isDue(): boolean;
  /** Opens the input in a format that fits better, if there is one. */
  run(): Promise<Opened | undefined>;
}
