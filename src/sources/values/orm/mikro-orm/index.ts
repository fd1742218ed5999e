import { isObject } from '../../reflect.js';
import { type Adapter, classOf, isInstanceWith, type OrmOpener } from '../adapter.js';
import { builderOpener } from './builder.js';
import {
  fieldsOf,
  isCollection,
  isEntity,
  isLoaded,
  knownKeys,
  propertyOf,
  referencedEntity,
} from './entities.js';
import { referenceQuery, relationOf } from './relations.js';
import type { Collection, Entity, EntityManager, Property } from './types.js';

export function mikroOrmAdapter(manager: EntityManager | undefined): Adapter {
  return {
    mayApply: (value) =>
      isInstanceWith(value, 'owner', 'entity', 'connectionType') ||
      (classOf(value) !== undefined && isEntity(value)),
    openers: [...entityOpeners(manager), ...collectionOpeners(manager), builderOpener(manager)],
  };
}

/** A `Reference` reads as the entity inside it. */
function entityOf(value: object): Entity {
  return referencedEntity(value) ?? (value as Entity);
}

function entityOpeners(manager?: EntityManager): OrmOpener<object>[] {
  const isEntityLike = (value: object) => isEntity(entityOf(value));
  const relations = (value: object) => {
    const entity = entityOf(value);
    // MikroORM invents the other end of a one-sided many-to-many, for its own use.
    const declared = entity.__meta.relations.filter(({ name }) => !name.endsWith('__inverse'));
    return declared.map((property) => relationOf(entity, property, manager));
  };
  return [
    {
      when: (value) => isEntityLike(value) && isLoaded(entityOf(value)),
      type: (value) => entityOf(value).__meta.className,
      children: (value) => fieldsOf(entityOf(value)),
      relations,
    },
    {
      when: isEntityLike,
      type: (value) => `Reference<${entityOf(value).__meta.className}>`,
      preview: (value) => describeKey(entityOf(value)),
      query: (value) => referenceQuery(entityOf(value), manager),
    },
  ];
}

function describeKey(entity: Entity): string {
  return knownKeys(entity)
    .map((name) => [name, propertyOf(entity, name)] as const)
    .filter(([, value]) => !isObject(value))
    .map(([name, value]) => `${name}: ${String(value)}`)
    .join(', ');
}

function propertyHolding(collection: Collection): Property | undefined {
  const { owner } = collection;
  return owner.__meta.relations.find(({ name }) => propertyOf(owner, name) === collection);
}

function collectionOpeners(manager?: EntityManager): OrmOpener<Collection>[] {
  const type = (collection: Collection) =>
    `Collection<${propertyHolding(collection)?.targetMeta.className ?? 'entity'}>`;
  return [
    {
      when: (value) => isCollection(value) && value.isInitialized(),
      type,
      children: (collection) => collection.getItems(false),
    },
    {
      when: isCollection,
      type,
      query(collection) {
        const property = propertyHolding(collection);
        return property && relationOf(collection.owner, property, manager);
      },
    },
  ];
}
