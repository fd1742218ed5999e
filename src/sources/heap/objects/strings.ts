import { NONE, ObjectType, type Graph } from '../snapshot/graph.js';

interface KnownText {
  /** The start of the string, as far as it is known. */
  readonly text: string;
  /** False if the snapshot lacks the rest. */
  readonly isWhole: boolean;
}

/** V8 writes no more of a string than this, unless it was told otherwise. */
const MAX_WRITTEN_LENGTH = 1024;
const MAX_JOINED_LENGTH = 1 << 20;
const MAX_STRING_HEADER_BYTES = 24;

function isCut(graph: Graph, string: number, text: string): boolean {
  if (graph.follow(string, 'truncated') !== NONE) return true;
  if (text.length < MAX_WRITTEN_LENGTH) return false;
  // The size tells nothing about a string that is stored outside the heap.
  const hasRoomForMore = graph.selfSize(string) > text.length + MAX_STRING_HEADER_BYTES;
  return (
    text.length === MAX_WRITTEN_LENGTH && (hasRoomForMore || graph.selfSize(string) < text.length)
  );
}

/** Joins the pieces of a string. Stops at a sliced string, whose offset the snapshot lacks. */
export function textOf(graph: Graph, string: number, limit = MAX_JOINED_LENGTH): KnownText {
  let text = '';
  const pending = [string];
  // The limit on steps stops a cycle in a damaged file.
  for (let steps = 0; pending.length > 0; steps++) {
    const piece = pending.pop()!;
    if (piece === NONE) continue;
    if (text.length >= limit || steps > graph.count + limit) return { text, isWhole: false };
    const type = graph.type(piece);
    if (type === ObjectType['concatenated string']) {
      pending.push(graph.follow(piece, 'second'), graph.follow(piece, 'first'));
      continue;
    }
    if (type !== ObjectType.string) return { text, isWhole: false };
    const own = graph.strings.decode(graph.data.names[piece]!);
    text += own;
    if (isCut(graph, piece, own)) return { text, isWhole: false };
  }
  return { text, isWhole: true };
}
