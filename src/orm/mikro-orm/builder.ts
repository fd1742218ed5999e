import type { Opener, Query } from '../../values/opener.js';
import { inheritsFrom, isObject, ownData } from '../../values/reflect.js';
import { fetchedOnce, paged, single } from '../queries.js';
import { isolated, primaryKeyOrder } from './relations.js';
import type { EntityManager, QueryBuilder } from './types.js';

export function builderOpener(configured?: EntityManager): Opener<QueryBuilder> {
  return {
    when: (value) =>
      isObject(ownData(value, '_populateMap')) &&
      inheritsFrom(value, 'QueryBuilder') &&
      onlyReads(value as QueryBuilder),
    type: (builder) => `Query<${builder._mainAlias?.entityName ?? 'row'}>`,
    query: (builder) => queryOf(builder, configured),
  };
}

function onlyReads({ type = 'SELECT', flags }: QueryBuilder): boolean {
  // An update or delete with joins passes for a select once its SQL has been built.
  if (flags.has('UPDATE_SUB_QUERY') || flags.has('DELETE_SUB_QUERY')) return false;
  return type === 'SELECT' || type === 'COUNT';
}

function queryOf(builder: QueryBuilder, configured?: EntityManager): Query {
  const copy = () => Object.assign(builder.clone(), { em: isolated(builder.em ?? configured) });
  if (builder.type === 'COUNT') return single(async () => copy().getCount());

  const meta = builder._mainAlias?.metadata;
  if (!meta || givesRawRows(builder)) {
    return fetchedOnce(async () => ({ items: await copy().execute() }));
  }
  // Building the SQL of a join folds its limit into a subquery, where it cannot be changed.
  const isFolded = builder.finalized && Object.keys(builder._joins).length > 0;
  if (isFolded || meta.primaryKeys.length === 0) {
    return fetchedOnce(async () => ({ items: await copy().getResultList() }));
  }
  return paged(
    async ({ offset, limit }) => {
      const page = copy();
      const ownOrder = page._orderBy;
      page.orderBy(primaryKeyOrder(meta));
      page._orderBy = [...ownOrder, ...page._orderBy];
      page._offset = offset;
      page._limit = limit;
      return { items: await page.getResultList() };
    },
    { offset: builder._offset, limit: builder._limit },
  );
}

/** Whether its rows are groups, or lack the primary key that would make entities of them. */
function givesRawRows(builder: QueryBuilder): boolean {
  const { _groupBy, _distinctOn, _fields, _mainAlias, flags } = builder;
  if (_groupBy.length > 0 || _distinctOn || flags.has('DISTINCT')) return true;
  if (!_fields) return false;
  const names = _fields.map((field) => (typeof field === 'string' ? field.split('.').at(-1) : ''));
  const keys = _mainAlias?.metadata?.primaryKeys ?? [];
  return !names.includes('*') && !keys.every((key) => names.includes(key));
}
