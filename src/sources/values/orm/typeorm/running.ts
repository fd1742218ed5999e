// Running scry's own builders: copies of the program's, and those for relations.
import type { Page } from '../../openers/opener.js';
import { withSavepoint, refuseEffects, type Transaction } from '../guards.js';
import type { Range } from '../queries.js';
import type {
  ColumnMetadata,
  DataSource,
  EntityMetadata,
  QueryRunner,
  SelectBuilder,
} from './types.js';

/** Where records came from. Their relations are read there too. */
export interface Origin {
  readonly source: DataSource;
  /** The connection of the program's transaction, if there was one. */
  readonly runner?: QueryRunner | undefined;
}

const WITHOUT_CACHE_OR_LOCK = {
  // Only `false` overrules a data source that caches everything.
  cache: false,
  cacheId: undefined,
  lockMode: undefined,
  lockTables: undefined,
  onLocked: undefined,
  useTransaction: false,
};

export function sourceOf(builder: SelectBuilder): DataSource {
  return builder.dataSource ?? builder.connection;
}

export function builderFor({ source, runner }: Origin, entity: EntityMetadata): SelectBuilder {
  const liveRunner = runner?.isReleased ? undefined : runner;
  return source.createQueryBuilder(entity.target, 'related', liveRunner);
}

export function columnSql(builder: SelectBuilder, { databaseName }: ColumnMetadata): string {
  return `${builder.escape(builder.alias)}.${builder.escape(databaseName)}`;
}

/** Limits a builder to one page. The primary key breaks ties in its order. */
export function limitToPage(builder: SelectBuilder, entity: EntityMetadata, range: Range): void {
  const map = builder.expressionMap;
  const order = { ...map.allOrderBys };
  for (const { propertyPath } of entity.primaryColumns) {
    order[`${builder.alias}.${propertyPath}`] ??= 'ASC';
  }
  map.orderBys = order;
  // Unlike offset and limit, these count entities rather than joined rows.
  map.skip = range.offset;
  map.take = range.limit;
  map.offset = map.limit = undefined;
}

function transactionOf(source: DataSource, runner: QueryRunner): Transaction | undefined {
  if (!runner.isTransactionActive || !/postgres|cockroach/.test(source.options.type)) {
    return undefined;
  }
  return { identity: runner, send: (sql) => runner.query(sql) };
}

/** Runs the builder through `read` with no cache and no lock, and counts its queries. */
export async function runBuilder(
  builder: SelectBuilder,
  read: () => Promise<object[]>,
): Promise<Page> {
  Object.assign(builder.expressionMap, WITHOUT_CACHE_OR_LOCK);
  refuseEffects(builder.getQuery());

  const isBorrowed = builder.queryRunner !== undefined;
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
    const items = await withSavepoint(transactionOf(sourceOf(builder), runner), read);
    return { items, queries };
  } finally {
    if (!isBorrowed) await runner.release();
  }
}
