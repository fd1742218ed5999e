// The query flags, such as --where. The engine loads only if one of them is given.
import { settle } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Source } from '#core/tree/source.js';
import { queryEngine } from '#query/engine.js';
import type { QueryStep, Remainder } from '#query/query-bundle.js';
import type { Tab } from '#viewer/state/tab.js';
import type { Invocation } from './flags.js';

export async function stepsFor(flags: Invocation, list: Node, tab: Tab): Promise<QueryStep[]> {
  const { requireList, stepsOfFlags } = queryEngine();
  requireList(list, list === tab.wholeRoot.node);
  return (await settle(stepsOfFlags(flags, list))).result;
}

/** For `--eval '.filter(…)'` on a file: its matches, and what is left to evaluate on them. */
export async function filteredInWorkers(
  expression: string,
  source: Source,
): Promise<Remainder | undefined> {
  const { root } = source;
  if (!expression.includes('.filter(') || !root.children?.file) return undefined;
  try {
    const { result } = await settle(
      queryEngine().filterFirst(expression, root, () => source.completeness === 'loading'),
    );
    const isOfWholeInput = source.root === root && !root.children.growing;
    return isOfWholeInput ? result : undefined;
  } catch {
    // Fall back to plain evaluation, which reports the error.
    return undefined;
  }
}
