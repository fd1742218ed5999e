import type { OrmQuery } from '../../openers/queries.js';
import type { OrmOpener } from '../adapter.js';
import { refuseEffects } from '../guards.js';
import { type Fields, pagedQuery, type Range, singleQuery, wholeQuery } from '../queries.js';
import { withSavepointIn, forkManager, primaryKeyOrder } from './running.js';
import type { BuilderState, Entity, EntityManager, Meta, QueryBuilder } from './types.js';
import { hasMethods } from '../../openers/marks.js';

export function builderOpener(configured?: EntityManager): OrmOpener<QueryBuilder> {
  return {
    when: (value) =>
      hasMethods(value, 'getResultList', 'setLockMode') &&
      onlyReads(stateOf(value as QueryBuilder)),
    type: (builder) => `Query<${entityOf(builder)?.className ?? 'row'}>`,
    query: (builder) => queryOf(builder, configured),
  };
}

/** The members of the state that version 6 keeps on the builder without a leading underscore. */
const BARE_NAMES: readonly PropertyKey[] = ['type', 'flags', 'finalized', 'lockMode', 'lockTables'];

const WITHOUT_CACHE_OR_LOCK: Partial<BuilderState> = {
  cache: false,
  lockMode: undefined,
  lockTables: undefined,
  query: undefined,
};

/** The builder's state, to read and to change. */
function stateOf(builder: QueryBuilder): BuilderState {
  const ownName = (name: PropertyKey) => (BARE_NAMES.includes(name) ? name : `_${String(name)}`);
  return (
    builder.state ??
    new Proxy({} as BuilderState, {
      get: (_, name): unknown => Reflect.get(builder, ownName(name)),
      set: (_, name, value) => Reflect.set(builder, ownName(name), value),
    })
  );
}

function entityOf(builder: QueryBuilder): Meta | undefined {
  const { mainAlias } = stateOf(builder);
  return mainAlias?.meta ?? mainAlias?.metadata;
}

function onlyReads({ type = 'SELECT', flags }: BuilderState): boolean {
  // An update or delete with joins has the type `SELECT` once its SQL has been built.
  if (flags.has('UPDATE_SUB_QUERY') || flags.has('DELETE_SUB_QUERY')) return false;
  return type === 'SELECT' || type === 'COUNT';
}

function queryOf(builder: QueryBuilder, configured?: EntityManager): OrmQuery {
  const state = stateOf(builder);
  const meta = entityOf(builder);

  /** Runs a copy that uses no cache and takes no lock. */
  async function run<Result>(read: (copy: QueryBuilder) => Promise<Result>, range?: Range) {
    const em = forkManager(builder.em ?? configured);
    const copy = Object.assign(builder.clone(), { em });
    Object.assign(stateOf(copy), WITHOUT_CACHE_OR_LOCK);
    if (meta && range) limitToPage(copy, meta, range);
    refuseEffects(copy.clone().getQuery());
    return withSavepointIn(em, builder.context, () => read(copy));
  }
  const entities = async (range?: Range) => ({
    items: await run(entitiesWithAddedColumns, range),
  });

  if (state.type === 'COUNT') return singleQuery(() => run((copy) => copy.getCount()));
  if (!meta || givesRawRows(state, meta)) {
    return wholeQuery(async () => ({ items: await run((copy) => copy.execute()) }));
  }
  // Building the SQL of a join folds its limit into a subquery, where it cannot be changed.
  const isFolded = state.finalized && Object.keys(state.joins).length > 0;
  if (isFolded || state.unionQuery || meta.primaryKeys.length === 0) return wholeQuery(entities);
  return pagedQuery(entities, { offset: state.offset, limit: state.limit });
}

/** Runs scry's copy, and keeps the selected non-entity values that MikroORM would drop. */
async function entitiesWithAddedColumns(builder: QueryBuilder): Promise<Entity[]> {
  const hasRawSql = stateOf(builder).fields?.some((field) => typeof field !== 'string');
  if (!hasRawSql) return builder.getResultList();

  let rows: Fields[] = [];
  const execute = builder.execute.bind(builder);
  builder.execute = async (...options) => {
    const result = await execute(...options);
    rows = result.map((row) => ({ ...row }));
    return result;
  };
  const entities = await builder.getResultList();
  // Rows of a join that repeat an entity cannot be told apart from here.
  if (entities.length !== rows.length) return entities;
  for (const [index, entity] of entities.entries()) {
    const added = Object.entries(rows[index]!).filter(([name]) => !(name in entity));
    Object.assign(entity, Object.fromEntries(added));
  }
  return entities;
}

/** Limits a builder to one page. The primary key breaks ties in its order. */
function limitToPage(builder: QueryBuilder, meta: Meta, range: Range): void {
  const state = stateOf(builder);
  const ownOrder = state.orderBy;
  builder.orderBy(primaryKeyOrder(meta));
  Object.assign(state, range, { orderBy: [...ownOrder, ...state.orderBy] });
}

/** Whether its rows are groups, or lack the primary key that would make entities of them. */
function givesRawRows({ groupBy, distinctOn, fields, flags }: BuilderState, meta: Meta): boolean {
  if (groupBy.length > 0 || distinctOn || flags.has('DISTINCT')) return true;
  if (!fields) return false;
  const names = fields.map((field) => (typeof field === 'string' ? field.split('.').at(-1) : ''));
  return !names.includes('*') && !meta.primaryKeys.every((key) => names.includes(key));
}
