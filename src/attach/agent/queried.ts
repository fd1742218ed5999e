// `--where`, `--group`, `--sort`, `--limit` and `--columns`, inside the program.
import type { Settings } from '../../config/settings.js';
import { recordFormat } from '../../session/printed-text.js';
import type { QueryFlags, QueryStep } from '../../query/query-bundle.js';
import { InputError } from '../../support/errors.js';
import { loadBundle } from '../../support/package-files.js';
import type { Task } from '../../support/task.js';
import type { Node } from '../../tree/node.js';
import type { Scope } from '../../values/expression.js';

const engine = () => loadBundle<typeof import('../../query/query-bundle.js')>('query');

/** CSV and JSON Lines do not go through their lenses, which would escape a cell's tabs. */
export function recordText(
  list: Node,
  lensName: string | undefined,
  settings: Settings,
): Iterable<string> | undefined {
  const format = recordFormat(settings, lensName);
  if (format === 'csv') return engine().writeAsCsv(list);
  return format === 'jsonl' ? engine().writeAsJsonLines(list) : undefined;
}

export function* stepsOf(flags: QueryFlags, list: Node): Task<QueryStep[]> {
  if (!engine().isQueryable(list)) {
    throw new InputError('a query needs a list: name one with --eval or --at');
  }
  return yield* engine().stepsOfFlags(flags, list);
}

export function* queried(flags: QueryFlags, list: Node, scope: Scope): Task<Node> {
  const steps = yield* stepsOf(flags, list);
  const query = steps.reduce((each, step) => each.with(step), engine().Query.over(list, { scope }));
  yield* query.run();
  return query.node;
}
