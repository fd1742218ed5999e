import type { Page, Relation } from '../../openers/opener.js';
import { classOf } from '../adapter.js';
import { type Model, rememberModel } from '../models.js';
import { EMPTY_PAGE, kindOf, missingColumn, pagedQuery, type Range } from '../queries.js';
import { missingClient } from '../settings.js';
import { fetchOwner } from './belongs-to.js';
import { builderFor, limitToPage, type Origin, runBuilder } from './running.js';
import type { DecoratorStorage, EntityMetadata, JoinColumn, RelationMetadata } from './types.js';

/** Stores each entity's model and origin. An entity may have no class, or be of a subclass. */
export function rememberLoaded(page: Page, origin: Origin, entity: EntityMetadata): Page {
  for (const record of page.items as object[]) {
    const own = origin.source.entityMetadatasMap.get(classOf(record));
    rememberModel(record, modelOf(origin, own ?? entity));
  }
  return page;
}

export function modelOf(origin: Origin, entity: EntityMetadata): Model {
  return {
    name: entity.name,
    relations: (record) => entity.relations.map((each) => relationOf(origin, record, each)),
    nested(field) {
      const relation = entity.relations.find(({ propertyPath }) => propertyPath === field);
      return relation && modelOf(origin, relation.inverseEntityMetadata);
    },
  };
}

/** The model of a decorated class with no data source: its relations are listed, but not loaded. */
export function declaredModel(storage: DecoratorStorage, target: object): Model {
  const applies = (declared: { target: unknown }) =>
    declared.target === target || Object.prototype.isPrototypeOf.call(declared.target, target);
  const hasJoinColumn = (name: string) =>
    storage.joinColumns.some((column) => column.propertyName === name && applies(column));
  return {
    name: (target as { name: string }).name,
    nested: () => undefined,
    relations: () =>
      storage.relations.filter(applies).map(({ propertyName, relationType }) => ({
        ...describe(propertyName, relationType, hasJoinColumn(propertyName)),
        load: () => Promise.reject(missingClient('typeorm')),
      })),
  };
}

function describe(name: string, type: string, isOwning: boolean): Omit<Relation, 'load'> {
  const many = type.endsWith('-to-many');
  const kind = kindOf(many, isOwning || type === 'many-to-one');
  return { name, many, kind, through: type === 'many-to-many' };
}

function relationOf(origin: Origin, record: object, relation: RelationMetadata): Relation {
  const description = describe(relation.propertyPath, relation.relationType, relation.isOwning);
  const holdsKey = relation.isOwning && !description.many;
  async function fetch(range: Range): Promise<Page> {
    const page = holdsKey
      ? await fetchOwner(origin, record, relation)
      : await fetchReferring(origin, record, relation, range);
    return rememberLoaded(page, origin, relation.inverseEntityMetadata);
  }
  return { ...pagedQuery(fetch), ...description };
}

/** The columns, in the other table or in the join table, that point to this side. */
function referringColumns(relation: RelationMetadata): JoinColumn[] {
  if (relation.isOwning) return relation.joinColumns;
  const { joinColumns = [], inverseJoinColumns = [] } = relation.inverseRelation ?? {};
  return relation.relationType === 'many-to-many' ? inverseJoinColumns : joinColumns;
}

async function fetchReferring(
  origin: Origin,
  record: object,
  relation: RelationMetadata,
  range: Range,
): Promise<Page> {
  for (const { referencedColumn } of referringColumns(relation)) {
    const value = referencedColumn.getEntityValue(record);
    if (value === undefined) throw missingColumn(referencedColumn.propertyPath);
    if (value === null) return EMPTY_PAGE;
  }
  const target = relation.inverseEntityMetadata;
  const builder = builderFor(origin, target);
  limitToPage(builder, target, range);
  const { relationLoader } = origin.source;
  return runBuilder(builder, () => relationLoader.load(relation, record, undefined, builder));
}
