// `--where`, `--group`, `--sort`, `--limit` and `--columns`, inside the program.
import { queryEngine } from '#query/engine.js';
import { isList } from '#query/lists.js';
import type { QueryFlags, QueryStep } from '#query/query-bundle.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { Row } from '#core/tree/row.js';
import type { Tab } from '#viewer/state/tab.js';

export function* stepsOf(flags: QueryFlags, list: Node): Task<QueryStep[]> {
  if (!isList(list)) {
    throw new InputError('a query needs a list: name one with --eval or --at');
  }
  return yield* queryEngine().stepsOfFlags(flags, list);
}

export function* queried(flags: QueryFlags, row: Row, tab: Tab): Task<Row> {
  const steps = yield* stepsOf(flags, row.node);
  const { Query, warningsAbout } = queryEngine();
  const query = Query.over(row.node, { scope: tab.scopeAt(row, undefined) }).withAll(steps);
  yield* query.run();
  for (const warning of yield* warningsAbout(query)) tab.warn(warning);
  return new Row(query.node);
}
