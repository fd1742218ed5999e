// `--where`, `--group`, `--sort`, `--limit` and `--columns`, inside the program.
import { queryEngine } from '#query/engine.js';
import { isList } from '#query/lists.js';
import type { QueryFlags, QueryStep } from '#query/query-bundle.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';

export function* stepsOf(flags: QueryFlags, list: Node): Task<QueryStep[]> {
  if (!isList(list)) {
    throw new InputError('a query needs a list: name one with --eval or --at');
  }
  return yield* queryEngine().stepsOfFlags(flags, list);
}

export function* queried(flags: QueryFlags, list: Node, scope: Scope): Task<Node> {
  const steps = yield* stepsOf(flags, list);
  const query = queryEngine().Query.over(list, { scope }).withAll(steps);
  yield* query.run();
  return query.node;
}
