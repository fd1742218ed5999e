// `--where`, `--group`, `--sort`, `--limit` and `--columns`, inside the program.
import type { Settings } from '#config/settings.js';
import { recordFormat } from '#viewer/session/printed-text.js';
import { queryEngine } from '#query/engine.js';
import { isQueryable } from '#query/lists.js';
import type { QueryFlags, QueryStep } from '#query/query-bundle.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';

/** CSV and JSON Lines do not go through their lenses, which would escape a cell's tabs. */
export function recordText(
  list: Node,
  lensName: string | undefined,
  settings: Settings,
): Iterable<string> | undefined {
  const format = recordFormat(settings, lensName);
  if (format === 'csv') return queryEngine().writeAsCsv(list);
  return format === 'jsonl' ? queryEngine().writeAsJsonLines(list) : undefined;
}

export function* stepsOf(flags: QueryFlags, list: Node): Task<QueryStep[]> {
  if (!isQueryable(list)) {
    throw new InputError('a query needs a list: name one with --eval or --at');
  }
  return yield* queryEngine().stepsOfFlags(flags, list);
}

export function* queried(flags: QueryFlags, list: Node, scope: Scope): Task<Node> {
  const steps = yield* stepsOf(flags, list);
  const query = steps.reduce(
    (each, step) => each.with(step),
    queryEngine().Query.over(list, { scope }),
  );
  yield* query.run();
  return query.node;
}
