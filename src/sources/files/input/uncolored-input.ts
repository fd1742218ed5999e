import { Readable } from 'node:stream';
import { InputError } from '#core/errors.js';
import { withoutColorCodes } from '../color-codes.js';
import { readRange } from './bytes.js';
import { UTF_8 } from './encodings.js';
import type { Input } from './input.js';
import { StreamInput } from './stream-input.js';

const CHUNK_BYTES = 2 ** 18;
const CUT_CODE = /\x1b(?:\[[\d;]{0,64})?$/;

async function* chunksWithoutCodes(colored: Input): AsyncIterable<Buffer> {
  let carried = '';
  let offset = 0;
  while (offset < colored.bytes.size || !colored.ended) {
    await (offset < colored.bytes.size ? new Promise(setImmediate) : colored.arrival());
    const chunk = readRange(colored.bytes, offset, offset + CHUNK_BYTES);
    offset += chunk.length;
    const text = withoutColorCodes(carried + chunk.toString('latin1'));
    carried = CUT_CODE.exec(text)?.[0] ?? '';
    yield Buffer.from(text.slice(0, text.length - carried.length), 'latin1');
  }
  yield Buffer.from(carried, 'latin1');
  if (colored.failure !== undefined) throw new InputError(colored.failure);
}

/** Wraps an input and removes its colour codes, as from `jq -C`. Closing this closes both. */
export class UncoloredInput extends StreamInput {
  readonly #colored: Input;

  constructor(colored: Input) {
    const options = { encodingOf: () => UTF_8, isPipe: colored.isPipe ?? false };
    super(Readable.from(chunksWithoutCodes(colored)), options);
    this.#colored = colored;
    this.assumption = 'left out the colour codes (see --format)';
  }

  override stop(): void {
    super.stop();
    this.#colored.stop?.();
  }

  override close(): void {
    super.close();
    this.#colored.close();
  }
}
