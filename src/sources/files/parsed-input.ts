import type { Progress } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Input } from './input/input.js';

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

export interface Opened {
  /** Not the input that was given, if that had to be wrapped. */
  readonly input: Input;
  readonly parsed: ParsedInput;
  /** Present while the format rests on a part of the input only. */
  readonly doubt?: Doubt;
}

export interface Doubt {
  /** Whether `resolve` has something to decide, now that parsing has ended. */
  isRaised(): boolean;
  /** Opens the input in a format that fits better, if there is one. */
  resolve(): Promise<Opened | undefined>;
}
