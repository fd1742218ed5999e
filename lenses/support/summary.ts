import { queryEngine, type Node, type Task } from '#lens/kit.js';
import type { Lines } from './lines.js';

const MAX_DRAFT_LINES = 2000;

function draftOf(lines: Lines): string[] {
  const draft: string[] = [];
  for (const line of lines) {
    if (typeof line === 'string') draft.push(line);
    if (draft.length >= MAX_DRAFT_LINES) break;
  }
  return draft;
}

/** The lines for a summary of the whole node. Until it is ready, those for a sample are shown. */
export function* linesAfterDraft<Summary>(
  node: Node,
  summarize: (node: Node, onSample: (sample: Summary) => void) => Task<Summary>,
  linesFor: (summary: Summary) => Lines,
): Lines {
  // Loading the query engine may just have blocked the event loop, so pause before counting.
  yield;
  let draft: string[] | undefined;
  const task = summarize(node, (sample) => (draft = draftOf(linesFor(sample))));
  const summary = yield* queryEngine().withoutWaiting(task, (step) => step && { ...step, draft });
  yield* linesFor(summary);
}
