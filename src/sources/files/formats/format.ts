// What a parser of a whole text is given, and what it gives.
import type { Progress } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';

export type ValueNodeMaker = (value: unknown, key: Key) => Node;

export interface ParseOptions {
  /** Without its folders. It tells the dialects of a format apart. */
  readonly fileName: string;
  /** Whether only the content speaks for the format, and neither a name nor a flag. */
  readonly isGuess: boolean;
}

interface Findings {
  /** The damage that stopped the parser, as `describeFault` words it. */
  readonly fault?: string;
  readonly assumptions?: readonly string[];
  /** Why a guess should be given up: it would drop text, or the text is more likely prose. */
  readonly objection?: string;
}

/**
 * A document restated as JSON, so that it gets the index, search and printing that JSON has.
 * After damage the JSON is left unfinished, and the error row stands where it breaks off.
 */
export interface Converted extends Findings {
  readonly json: string | Buffer;
}

/** A document that JSON cannot state, since it shares values or has types of its own. */
export interface Parsed extends Findings {
  readonly root: Node;
}

/** A parser at work. Every few milliseconds it yields the offset that it has reached. */
export type Parsing<Result = Converted | Parsed> = Generator<Progress['done'], Result, void>;

export type TextParser = (text: string, options: ParseOptions) => Parsing;

/** How many characters a parser reads between two yields. */
export const STEP_LENGTH = 2 ** 16;

/** Thrown inside a parser at the first damage. */
export class Damage extends Error {
  constructor(
    cause: string,
    readonly offset: number,
  ) {
    super(cause);
  }
}
