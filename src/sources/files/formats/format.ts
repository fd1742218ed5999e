// The interface of the parsers that read a whole text.
import type { Progress } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';

export type ValueNodeMaker = (value: unknown, key: Key) => Node;

export interface TextOptions {
  /** The base name, which selects a format's dialect. */
  readonly fileName: string;
  /** Whether the format was guessed from the content, and not given by a name or a flag. */
  readonly isGuess: boolean;
}

interface Findings {
  /** The syntax error that stopped the parser, formatted by `describeFault`. */
  readonly fault?: string;
  readonly assumptions?: readonly string[];
  /** Why a guess should be rejected: it would drop text, or the text is more likely prose. */
  readonly rejection?: string;
}

/**
 * A document converted to JSON, so that it gets JSON's index, search and printing. After damage the
 * JSON is left unfinished, and the error row is shown where it breaks off.
 */
export interface Converted extends Findings {
  readonly json: Buffer;
}

/** A document that JSON cannot represent, since it shares values or has types of its own. */
export interface Parsed extends Findings {
  readonly root: Node;
}

/** A running parser. Every few milliseconds it yields the offset that it has reached. */
export type Parsing<Result = Converted | Parsed> = Generator<Progress['done'], Result, void>;

export type TextParser = (text: string, options: TextOptions) => Parsing;

/** How many characters a parser reads between two yields. */
export const STEP_LENGTH = 2 ** 16;

/** Tells a parser when to yield: once in every `STEP_LENGTH` characters. */
export class Pacer {
  #dueAt = STEP_LENGTH;

  isDue(offset: number): boolean {
    if (offset < this.#dueAt) return false;
    this.#dueAt = offset + STEP_LENGTH;
    return true;
  }
}

/** Thrown inside a parser at the first syntax error. */
export class ParseError extends Error {
  constructor(
    cause: string,
    readonly offset: number,
  ) {
    super(cause);
  }
}
