import { isObject, ownData } from '../../reflect.js';
import { type Adapter, isInstanceWith, type OrmOpener } from '../adapter.js';
import type { RecordShape } from '../model-matcher.js';
import { modelOf, relationalQuery } from './relational.js';
import { selectOpener } from './select.js';
import { entityKind } from './tables.js';
import type { Database, RelationalQuery, TableQueries } from './types.js';

export const DRIZZLE_ROWS = { library: 'Drizzle', setting: 'drizzle' } as const;

/** A database or a transaction that knows its schema. */
function isDatabase(value: object): boolean {
  const internals = ownData(value, '_');
  if (!isObject(internals) || !isObject(ownData(internals, 'schema'))) return false;
  return isObject(ownData(value, 'query')) && entityKind(ownData(value, 'dialect')) !== '';
}

const databaseOpener: OrmOpener<Database> = {
  when: isDatabase,
  type: () => 'Drizzle',
  children: (database) => database.query,
};

const tableOpener: OrmOpener<TableQueries> = {
  when: (value) => entityKind(value).endsWith('RelationalQueryBuilder'),
  type: ({ tableConfig }) => `Model<${tableConfig.tsName}>`,
  query: (table) => relationalQuery(table.findMany()),
};

const relationalQueryOpener: OrmOpener<RelationalQuery> = {
  when: (value) => entityKind(value).endsWith('RelationalQuery'),
  type: ({ tableConfig }) => `Query<${tableConfig.tsName}>`,
  query: relationalQuery,
};

export function drizzleAdapter(configured: Database | undefined): Adapter {
  return {
    mayApply: (value) => isInstanceWith(value, 'dialect'),
    openers: [databaseOpener, tableOpener, relationalQueryOpener, selectOpener(configured)],
  };
}

/** Drizzle's data types that are also what `typeof` gives. */
const PRIMITIVE_TYPES = ['string', 'number', 'boolean', 'bigint'];

export function drizzleShapes(database: Database): RecordShape[] {
  return Object.values(database.query).map((table) => {
    const { columns, relations } = table.tableConfig;
    const types = Object.entries(columns).map(
      ([field, { dataType }]) =>
        [field, PRIMITIVE_TYPES.find((each) => each === dataType)] as const,
    );
    return {
      model: modelOf(table.findMany()),
      columns: new Map(types),
      optional: new Set(Object.keys(relations)),
    };
  });
}
