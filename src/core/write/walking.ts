// What every walk over a whole tree needs: no recursion, an end, and pauses.
import { head } from '../text/escape.js';
import type { Node } from '../tree/node.js';
import { MAX_COMPUTED_DEPTH, MAX_DEPTH } from '../tree/nodes.js';

/** Pieces of text. Where another function would recurse, it yields the inner generator. */
export type Pieces = Generator<string | Pieces, void>;

/** Runs nested generators from a list of its own, so that depth costs neither stack nor time. */
function* flatten(outermost: Pieces): Generator<string, void> {
  const open = [outermost];
  while (open.length > 0) {
    const next = open.at(-1)!.next();
    if (next.done) open.pop();
    else if (typeof next.value === 'string') yield next.value;
    else open.push(next.value);
  }
}

const SLICE_MS = 4;

/** Gives a test that is true every few milliseconds: time to let keys through. */
export function createPacer(): () => boolean {
  let due = performance.now() + SLICE_MS;
  return () => {
    const now = performance.now();
    if (now < due) return false;
    due = now + SLICE_MS;
    return true;
  };
}

const CHUNK_LENGTH = 16_384;

/** Joins small pieces into chunks. A slow walk gives short or empty ones. */
export function* inChunks(pieces: Pieces): Generator<string, void> {
  const isDue = createPacer();
  let chunk = '';
  for (const piece of flatten(pieces)) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH && !isDue()) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

export const PIECE_LENGTH = 8192;

/** The node's text in pieces of at most `PIECE_LENGTH`, none of them empty. */
export function* textPieces(node: Pick<Node, 'text' | 'textChunks'>): Generator<string, void> {
  for (const chunk of node.textChunks?.() ?? [node.text()]) {
    for (let start = 0; start < chunk.length;) {
      const piece = head(chunk.slice(start, start + PIECE_LENGTH + 1), PIECE_LENGTH);
      start += piece.length;
      yield piece;
    }
  }
}

/** The containers that a walk is inside of. */
export class Trail {
  readonly #identities = new Set<object | number>();
  #depth = 0;
  #computedDepth = 0;

  /** Why the walk must not enter this node, if it must not. */
  barrier(node: Node): 'Circular' | 'Too deep' | undefined {
    if (node.identity && this.#identities.has(node.identity)) return 'Circular';
    const isEndless = node.computed && this.#computedDepth >= MAX_COMPUTED_DEPTH;
    return isEndless || this.#depth > MAX_DEPTH ? 'Too deep' : undefined;
  }

  enter(node: Node): void {
    if (node.identity) this.#identities.add(node.identity);
    if (node.computed) this.#computedDepth++;
    this.#depth++;
  }

  leave(node: Node): void {
    if (node.identity) this.#identities.delete(node.identity);
    if (node.computed) this.#computedDepth--;
    this.#depth--;
  }
}
