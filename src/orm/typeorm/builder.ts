import type { Opener, Page, Query } from '../../values/opener.js';
import { ownData } from '../../values/reflect.js';
import { fetchedOnce, paged, type Range, refuseWrites } from '../queries.js';
import { rememberLoaded } from './relations.js';
import { counted, narrow } from './running.js';
import type { EntityMetadata, SelectBuilder } from './types.js';

const SELECT_BUILDER = Symbol.for('SelectQueryBuilder');

export const builderOpener: Opener<SelectBuilder> = {
  when: (value) => ownData(value, '@instanceof') === SELECT_BUILDER,
  type: (builder) => `Query<${selectedEntity(builder)?.name ?? 'row'}>`,
  query: queryOf,
};

function queryOf(builder: SelectBuilder): Query {
  const entity = selectedEntity(builder);
  if (!entity || !canPage(builder, entity)) return fetchedOnce(() => fetch(builder, entity));
  const { offset, limit, skip, take } = builder.expressionMap;
  const bounds = { offset: offset ?? skip, limit: limit ?? take };
  return paged((range) => fetch(builder, entity, range), bounds);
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
  const copy = builder.clone();
  refuseWrites(copy.getQuery());
  if (!entity) return counted(copy, () => copy.getRawMany());
  if (range) narrow(copy, entity, range);
  const page = await counted(copy, () => copy.getMany());
  rememberLoaded(page, builder.dataSource ?? builder.connection, entity);
  return page;
}
