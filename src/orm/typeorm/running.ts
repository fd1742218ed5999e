import type { Page } from '../../values/opener.js';
import type { Range } from '../queries.js';
import type { EntityMetadata, QueryRunner, SelectBuilder } from './types.js';

/** Narrows a builder of scry's own to one page, with the primary key settling ties in its order. */
export function narrow(builder: SelectBuilder, entity: EntityMetadata, range: Range): void {
  const map = builder.expressionMap;
  const order = { ...map.allOrderBys };
  for (const { propertyPath } of entity.primaryColumns) {
    order[`${map.mainAlias?.name}.${propertyPath}`] ??= 'ASC';
  }
  map.orderBys = order;
  // Unlike offset and limit, these count entities rather than joined rows.
  map.skip = range.offset;
  map.take = range.limit;
  map.offset = map.limit = undefined;
}

/** Runs a builder of scry's own, and counts the queries that it sends. */
export async function counted(builder: SelectBuilder, run: () => Promise<object[]>): Promise<Page> {
  const borrowed = builder.queryRunner !== undefined;
  const runner = builder.obtainQueryRunner();
  let queries = 0;
  const query: QueryRunner['query'] = (...parameters) => {
    queries += 1;
    return runner.query(...parameters);
  };
  // Some drivers share one runner with the whole program, so it must not be patched.
  builder.queryRunner = new Proxy(runner, {
    get: (target, key): unknown => (key === 'query' ? query : Reflect.get(target, key)),
  });
  try {
    const items = await run();
    return { items, queries };
  } finally {
    if (!borrowed) await runner.release();
  }
}
