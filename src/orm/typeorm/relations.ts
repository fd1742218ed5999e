import type { Page, Relation } from '../../values/opener.js';
import { classOf } from '../instances.js';
import { type PlainModel, remember } from '../plain-records.js';
import { kindOf, missingColumn, paged, type Range } from '../queries.js';
import { missingClient } from '../settings.js';
import { counted, narrow } from './running.js';
import type { DataSource, DecoratorStorage, EntityMetadata, RelationMetadata } from './types.js';

/** Notes where entities came from, and what they are: they may have no class, or be of a subclass. */
export function rememberLoaded(page: Page, source: DataSource, entity: EntityMetadata): void {
  for (const record of page.items as object[]) {
    const own = source.entityMetadatasMap.get(classOf(record));
    remember(record, modelOf(source, own ?? entity));
  }
}

export function modelOf(source: DataSource, entity: EntityMetadata): PlainModel {
  return {
    name: entity.name,
    relations: (record) => entity.relations.map((each) => relationOf(source, record, each)),
    nested(field) {
      const relation = entity.relations.find(({ propertyPath }) => propertyPath === field);
      return relation && modelOf(source, relation.inverseEntityMetadata);
    },
  };
}

/** The model of a decorated class with no data source: its relations are listed, but not loaded. */
export function declaredModel(storage: DecoratorStorage, target: object): PlainModel {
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

function describe(name: string, type: string, owning: boolean): Omit<Relation, 'load'> {
  const many = type.endsWith('-to-many');
  const kind = kindOf(many, owning || type === 'many-to-one');
  return { name, many, kind, through: type === 'many-to-many' };
}

function relationOf(source: DataSource, record: object, relation: RelationMetadata): Relation {
  return {
    ...paged((range) => fetch(source, record, relation, range)),
    ...describe(relation.propertyPath, relation.relationType, relation.isOwning),
  };
}

async function fetch(
  source: DataSource,
  record: object,
  relation: RelationMetadata,
  range: Range,
): Promise<Page> {
  for (const column of relation.entityMetadata.primaryColumns) {
    if (column.getEntityValue(record) === undefined) throw missingColumn(column.propertyPath);
  }
  const target = relation.inverseEntityMetadata;
  const builder = source.createQueryBuilder(target.target, 'related');
  narrow(builder, target, range);
  const page = await counted(builder, () =>
    source.relationLoader.load(relation, record, undefined, builder),
  );
  rememberLoaded(page, source, target);
  return page;
}
