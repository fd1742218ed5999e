// The parts of Drizzle that the adapter uses.

/** A driver's pool, connection or transaction. Each member exists only in some drivers. */
export interface DriverClient {
  /** node-postgres: `I` while idle. */
  getTransactionStatus?(): string | null;
  /** node-postgres: only a single connection has it, and no pool. */
  processID?: number | null;
  /** node-postgres: set on a connection that is checked out of a pool. */
  release?: unknown;
  /** A PGlite database. */
  isInTransaction?(): boolean;
  /** A PGlite transaction. */
  closed?: boolean;
  /** A transaction of Postgres.js or Bun. */
  savepoint?<Result>(work: (client: DriverClient) => Promise<Result>): Promise<Result>;
}

export interface Session {
  dialect: object;
  client?: DriverClient;
  /** Set by the AWS Data API. */
  transactionId?: string;
  prepareQuery(query: { sql: string; params: [] }): { execute(): Promise<unknown> };
}

export interface Column {
  name: string;
  table: object;
  primary: boolean;
  dataType: string;
}

export type Columns = Record<string, Column>;

export interface TableRelation {
  sourceTable: object;
  referencedTable: object;
  relationName?: string;
  config?: { fields?: Column[]; references?: Column[] };
}

export interface TableConfig {
  tsName: string;
  columns: Columns;
  relations: Record<string, TableRelation>;
}

export interface Operators {
  and: (...conditions: unknown[]) => unknown;
  eq: (column: unknown, value: unknown) => unknown;
}

export interface FindConfig {
  where?: (columns: Columns, operators: Operators) => unknown;
  orderBy?: unknown;
  /** A number or a placeholder, as is `limit`. */
  offset?: unknown;
  limit?: unknown;
}

/** What `db.query.users.findMany()` returns. */
export interface RelationalQuery {
  session: Session;
  fullSchema: Record<string, object>;
  schema: Record<string, TableConfig>;
  table: object;
  tableConfig: TableConfig;
  config: FindConfig | true;
  mode: string;
  /** MySQL's name for `mode`, which has another meaning there. */
  queryMode?: string;
  toSQL(): { sql: string };
  execute(): Promise<unknown>;
}

/** What `db.query.users` is. */
export interface TableQueries {
  table: object;
  tableConfig: TableConfig;
  findMany(): RelationalQuery;
}

export interface Database {
  _: { schema?: object };
  query: Record<string, TableQueries>;
}

/** What `db.select().from(users)` returns. */
export interface Select {
  session: Session;
  isPartialSelect: boolean;
  cacheConfig?: { enable: boolean };
  config: {
    table: object;
    fields: object;
    joins?: { table: object }[];
    groupBy?: unknown[];
    orderBy?: unknown[];
    distinct?: unknown;
    lockingClause?: undefined | object;
    setOperators: unknown[];
    offset?: unknown;
    limit?: unknown;
  };
  toSQL(): { sql: string };
  prepare(): { execute(): PromiseLike<object[]> };
}
