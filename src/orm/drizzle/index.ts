import type { Opener } from '../../values/opener.js';
import { isObject, ownData } from '../../values/reflect.js';
import type { Adapter } from '../instances.js';
import { configuredClient, type OrmSettings } from '../settings.js';
import { relationalQuery } from './relational.js';
import { selectOpener } from './select.js';
import { entityKind } from './tables.js';
import type { Database, RelationalQuery, TableQueries } from './types.js';

/** A database or a transaction that knows its schema. */
function isDatabase(value: object): boolean {
  const internals = ownData(value, '_');
  if (!isObject(internals) || !isObject(ownData(internals, 'schema'))) return false;
  return isObject(ownData(value, 'query')) && entityKind(ownData(value, 'dialect')) !== '';
}

const databaseOpener: Opener<Database> = {
  when: isDatabase,
  type: () => 'Drizzle',
  children: (database) => database.query,
};

const tableOpener: Opener<TableQueries> = {
  when: (value) => entityKind(value).endsWith('RelationalQueryBuilder'),
  type: ({ tableConfig }) => `Model<${tableConfig.tsName}>`,
  query: (table) => relationalQuery(table.findMany()),
};

const relationalQueryOpener: Opener<RelationalQuery> = {
  when: (value) => entityKind(value).endsWith('RelationalQuery'),
  type: ({ tableConfig }) => `Query<${tableConfig.tsName}>`,
  query: relationalQuery,
};

export function drizzleAdapter(settings: OrmSettings): Adapter {
  const configured = configuredClient<Database>(
    settings,
    'drizzle',
    (candidate) => candidate._?.schema !== undefined && candidate.query !== undefined,
  );
  return {
    mayApply: (instance) => Object.hasOwn(instance, 'dialect'),
    openers: [databaseOpener, tableOpener, relationalQueryOpener, selectOpener(configured)],
  };
}
