import type { Page } from '../../openers/opener.js';
import type { OrmQuery } from '../../openers/queries.js';
import { ownData } from '../../reflect.js';
import type { OrmOpener } from '../adapter.js';
import { pagedQuery, type Range, wholeQuery } from '../queries.js';
import { entitiesWithAddedColumns } from './added-columns.js';
import { rememberLoaded } from './relations.js';
import { limitToPage, runBuilder, sourceOf } from './running.js';
import type { EntityMetadata, SelectBuilder } from './types.js';

const SELECT_BUILDER = Symbol.for('SelectQueryBuilder');

export const builderOpener: OrmOpener<SelectBuilder> = {
  when: (value) => ownData(value, '@instanceof') === SELECT_BUILDER,
  type: (builder) => `Query<${selectedEntity(builder)?.name ?? 'row'}>`,
  query: queryOf,
};

function queryOf(builder: SelectBuilder): OrmQuery {
  const entity = selectedEntity(builder);
  if (!entity || !canPage(builder, entity)) return wholeQuery(() => fetch(builder, entity));
  const { offset, limit, skip, take } = builder.expressionMap;
  const bounds = { offset: offset ?? skip, limit: limit ?? take };
  return pagedQuery((range) => fetch(builder, entity, range), bounds);
}

/** The entity that the builder gives, or `undefined` if it gives raw rows. */
function selectedEntity({ expressionMap }: SelectBuilder): EntityMetadata | undefined {
  const { mainAlias, selects, groupBys } = expressionMap;
  if (!mainAlias?.hasMetadata || groupBys.length > 0) return undefined;
  const selectsEntity = selects.some(
    ({ selection, aliasName }) => !aliasName && selection.split('.')[0] === mainAlias.name,
  );
  return selectsEntity ? mainAlias.metadata : undefined;
}

function canPage({ expressionMap: map }: SelectBuilder, entity: EntityMetadata): boolean {
  if (map.selectDistinct || map.selectDistinctOn.length > 0) return false;
  if (entity.primaryColumns.length === 0) return false;
  if (map.joinAttributes.length === 0) return true;

  // With joins, TypeORM pages correctly only whole entities in an order of their own columns.
  const alias = map.mainAlias?.name;
  const isOwnColumn = (key: string) =>
    key.startsWith(`${alias}.`) && entity.findColumnWithPropertyPath(key.slice(`${alias}.`.length));
  return (
    map.limit === undefined &&
    map.offset === undefined &&
    map.selects.some(({ selection }) => selection === alias) &&
    Object.keys(map.allOrderBys).every(isOwnColumn)
  );
}

async function fetch(
  builder: SelectBuilder,
  entity?: EntityMetadata,
  range?: Range,
): Promise<Page> {
  // `clone()` drops the relations that `setFindOptions` loads by separate queries.
  const { findOptions, relationMetadatas } = builder;
  const copy = Object.assign(builder.clone(), {
    findOptions,
    relationMetadatas: [...relationMetadatas],
  });
  if (!entity) return runBuilder(copy, () => copy.getRawMany());
  if (range) limitToPage(copy, entity, range);
  const page = await runBuilder(copy, () => entitiesWithAddedColumns(copy, entity));
  return rememberLoaded(page, { source: sourceOf(builder), runner: builder.queryRunner }, entity);
}
