// Inputs that are mended as they are read, so that the scanners need not know of their quirks.
import { Readable } from 'node:stream';
import { InputError } from '#core/errors.js';
import { withoutColorCodes } from '../color-codes.js';
import { readRange } from './bytes.js';
import { UTF_8 } from './encodings.js';
import type { Input } from './input.js';
import { StreamInput } from './stream-input.js';

const CHUNK_BYTES = 2 ** 18;
const CUT_CODE = /\x1b(?:\[[\d;]{0,64})?$/;

/** A change to bytes that are read as Latin-1. */
export interface Rewrite {
  readonly assumption: string;
  apply(text: string): string;
  /** How many characters at the end of a chunk must wait for the next one. */
  heldBack?(text: string): number;
}

/** As from `jq -C`. */
export const WITHOUT_COLORS: Rewrite = {
  assumption: 'left out the colour codes (see --format)',
  apply: withoutColorCodes,
  heldBack: (text) => CUT_CODE.exec(text)?.[0].length ?? 0,
};

/** RFC 7464 puts a record separator before each JSON value. */
export const WITHOUT_RECORD_SEPARATORS: Rewrite = {
  assumption: 'read as a JSON text sequence (RFC 7464)',
  apply: (text) => text.replaceAll('\x1e', '\n'),
};

export const WITH_LINE_FEEDS: Rewrite = {
  assumption: 'took carriage returns as line ends',
  apply: (text) => text.replace(/\r\n?/g, '\n'),
  heldBack: (text) => Number(text.endsWith('\r')),
};

async function* rewrittenChunks(original: Input, rewrite: Rewrite): AsyncIterable<Buffer> {
  let carried = '';
  let offset = 0;
  while (offset < original.bytes.size || !original.ended) {
    await (offset < original.bytes.size ? new Promise(setImmediate) : original.arrival());
    const chunk = readRange(original.bytes, offset, offset + CHUNK_BYTES);
    offset += chunk.length;
    const text = carried + chunk.toString('latin1');
    const end = text.length - (rewrite.heldBack?.(text) ?? 0);
    carried = text.slice(end);
    yield Buffer.from(rewrite.apply(text.slice(0, end)), 'latin1');
  }
  yield Buffer.from(rewrite.apply(carried), 'latin1');
  if (original.failure !== undefined) throw new InputError(original.failure);
}

/** Closing this closes the original too. */
export class RewrittenInput extends StreamInput {
  readonly #original: Input;
  readonly #rewrite: Rewrite;

  constructor(original: Input, rewrite: Rewrite) {
    const options = { encodingOf: () => UTF_8, isPipe: original.isPipe ?? false };
    super(Readable.from(rewrittenChunks(original, rewrite)), options);
    this.#original = original;
    this.#rewrite = rewrite;
  }

  override get assumptions(): readonly string[] {
    return [...(this.#original.assumptions ?? []), this.#rewrite.assumption];
  }

  override stop(): void {
    super.stop();
    this.#original.stop?.();
  }

  override close(): void {
    super.close();
    this.#original.close();
  }
}
