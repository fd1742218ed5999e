// --where, --group, --sort, --limit and --columns. The engine loads only if one is given.
import type { QueryStep } from '../query/query-bundle.js';
import { loadBundle } from '../support/package-files.js';
import { settle } from '../support/task.js';
import type { Node } from '../tree/node.js';
import type { Invocation } from './flags.js';

const engine = () => loadBundle<typeof import('../query/query-bundle.js')>('query');

export function hasQuery({ where, group, sort, limit, columns }: Invocation): boolean {
  return [where, group, sort, limit, columns].some((flag) => flag !== undefined);
}

export async function stepsFor(flags: Invocation, list: Node): Promise<QueryStep[]> {
  return (await settle(engine().stepsOfFlags(flags, list))).result;
}
