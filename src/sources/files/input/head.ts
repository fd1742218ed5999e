import { readRange } from './bytes.js';
import type { Input } from './input.js';
import { byteOrderMarkLength, decodeText } from './utf8.js';

/** How many bytes the format is guessed from. */
export const HEAD_BYTES = 2 ** 16;

/** How long to wait for a pipe to deliver that much, or to end. */
const GRACE_MS = 250;

export interface Head {
  readonly bytes: Buffer;
  readonly text: string;
  /** Whether it is all of the input. If not, its last line may be cut. */
  readonly isFinal: boolean;
}

export function headOf({ bytes, ended }: Input): Head {
  const head = readRange(bytes, 0, HEAD_BYTES);
  const text = decodeText(head, byteOrderMarkLength(head));
  return { bytes: head, text, isFinal: ended && head.length === bytes.size };
}

/** Waits for `enough` bytes or the end of the input, but at most `GRACE_MS` for a pipe. */
export async function awaitBytes(input: Input, enough: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const grace = new Promise<'over'>((resolve) => {
    if (input.isPipe) timer = setTimeout(resolve, GRACE_MS, 'over');
  });
  while (!input.ended && input.bytes.size < enough) {
    const outcome = await Promise.race([input.arrival(), grace]);
    if (outcome === 'over') break;
  }
  clearTimeout(timer);
}
