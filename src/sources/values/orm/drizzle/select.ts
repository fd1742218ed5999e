import type { OrmQuery } from '../../openers/queries.js';
import { ownData } from '../../reflect.js';
import type { OrmOpener } from '../adapter.js';
import { disconnectedModel, type Model, rememberModel } from '../models.js';
import { wholeQuery, pagedQuery } from '../queries.js';
import { modelOf } from './relational.js';
import { runVariant } from './running.js';
import { boundsOf, entityKind, orderingColumns, tableName, variantOf } from './tables.js';
import type { Database, Select } from './types.js';

export function selectOpener(configured?: Database): OrmOpener<Select> {
  return {
    when: (value) => entityKind(value).endsWith('Select'),
    type: ({ config }) => `Query<${tableName(config.table) ?? 'row'}>`,
    query: (select) => queryOf(select, configured),
  };
}

function queryOf(select: Select, configured?: Database): OrmQuery {
  const { config } = select;
  const fetch = async (changes: Partial<Select['config']>) => {
    const variant = variantOf(select, {
      config: { ...config, ...changes, lockingClause: undefined },
      cacheConfig: { enable: false },
    });
    const rows = await runVariant(variant, (each) => each.prepare().execute());
    return { items: rememberModel(rows, selectedModel(select, configured)), queries: 1 };
  };
  const tables = [config, ...(config.joins ?? [])].map(({ table }) => table);
  if (!tables.every(tableName) || mergesRows(select)) return wholeQuery(() => fetch({}));
  return pagedQuery((range) => {
    const orderBy = [...(config.orderBy ?? []), ...tables.flatMap(orderingColumns)];
    return fetch({ ...range, orderBy });
  }, boundsOf(config));
}

/** Whether a result row may combine several table rows. Any raw SQL may be an aggregate. */
function mergesRows({ config, isPartialSelect }: Select): boolean {
  if (config.distinct || config.groupBy?.length || config.setOperators.length > 0) return true;
  const isColumn = (field: object) => ownData(field, 'columnType') !== undefined;
  return isPartialSelect && !Object.values(config.fields).every(isColumn);
}

/** The model of its rows, if they are whole records of one table. */
function selectedModel(select: Select, configured?: Database): Model | undefined {
  const { table, joins, setOperators } = select.config;
  const name = tableName(table);
  if (!name || select.isPartialSelect || joins?.length || setOperators.length > 0) return undefined;
  const queries = Object.values(configured?.query ?? {}).find((each) => each.table === table);
  if (!queries) return disconnectedModel(name, 'drizzle');
  // The config supplies only the schema: the rows' relations are in the database they came from.
  return modelOf(variantOf(queries.findMany(), { session: select.session }));
}
