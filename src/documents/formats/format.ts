import type { Key, Node } from '../../tree/node.js';

export type ValueNodeMaker = (value: unknown, key: Key) => Node;

interface Findings {
  /** The damage that stopped the parser, as `describeFault` words it. */
  readonly fault?: string;
  readonly assumptions?: readonly string[];
}

/**
 * A document restated as JSON, so that it gets the index, search and printing that JSON has.
 * After damage the JSON is left unfinished, and the error row stands where it breaks off.
 */
export interface Converted extends Findings {
  readonly json: string | Buffer;
}

/** A document that JSON cannot state, since it shares values or has cycles. */
export interface Parsed extends Findings {
  readonly root: Node;
}
