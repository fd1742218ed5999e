// The query flags, such as `--where`, inside the program.
import { queryEngine } from '#query/engine.js';
import type { QueryStep } from '#query/query-bundle.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { Row } from '#core/tree/row.js';
import type { Tab } from '#viewer/state/tab.js';
import type { Request } from '../request.js';

export function* stepsOf({ query = {}, eval: code, at }: Request, list: Node): Task<QueryStep[]> {
  const { requireList, stepsOfFlags } = queryEngine();
  // What `--eval` gives may be one record, as a file may. The program's overview is none.
  requireList(list, code !== undefined && at === undefined);
  return yield* stepsOfFlags(query, list);
}

export function* queried(request: Request, row: Row, tab: Tab): Task<Row> {
  const steps = yield* stepsOf(request, row.node);
  const { Query, warningsAbout } = queryEngine();
  const query = Query.over(row.node, { scope: tab.scopeAt(row, undefined) }).withAll(steps);
  yield* query.run();
  for (const warning of yield* warningsAbout(query)) tab.warn(warning);
  return new Row(query.node);
}
