import type { Query, Relation } from '../../values/opener.js';
import { isObject } from '../../values/reflect.js';
import { kindOf, missingColumn, paged, type Range, single } from '../queries.js';
import { missingClient } from '../settings.js';
import { isEntity, propertyOf, referencedEntity } from './entities.js';
import type { Collection, Entity, EntityManager, Meta, Property } from './types.js';

/** A manager with an empty identity map, so that loading neither fills nor flushes the user's. */
export function isolated(manager: EntityManager | undefined): EntityManager {
  if (!manager) throw missingClient('mikroorm');
  return manager.fork({ keepTransactionContext: true });
}

export function primaryKeyOrder(meta: Meta): object[] {
  return meta.primaryKeys.map((name) => ({ [name]: 'asc' }));
}

function keyOf(entity: Entity): unknown {
  if (!entity.__helper.hasPrimaryKey()) throw missingColumn(entity.__meta.primaryKeys.join(', '));
  return entity.__helper.getPrimaryKey();
}

function managerOf(entity: Entity, configured?: EntityManager): EntityManager {
  return isolated(entity.__helper.__em ?? configured);
}

/** Loads a copy of an entity of which only the primary key is known. */
export function referenceQuery(entity: Entity, configured?: EntityManager): Query {
  return single(async () => {
    const options = { schema: entity.__helper.__schema };
    return managerOf(entity, configured).findOne(entity.__meta.className, keyOf(entity), options);
  });
}

export function relationOf(
  owner: Entity,
  property: Property,
  configured?: EntityManager,
): Relation {
  const many = property.kind === '1:m' || property.kind === 'm:n';
  const manager = () => managerOf(owner, configured);
  const query = many
    ? paged(async (range) => ({ items: await fetchMany(manager(), owner, property, range) }))
    : single(async () => fetchOne(manager(), owner, property));
  return {
    ...query,
    name: property.name,
    kind: kindOf(many, holdsKey(property)),
    through: property.kind === 'm:n',
    scoped: property.where !== undefined,
  };
}

function holdsKey({ kind, owner }: Property): boolean {
  return kind === 'm:1' || (kind === '1:1' && owner === true);
}

async function fetchOne(manager: EntityManager, owner: Entity, property: Property) {
  const target = property.targetMeta.className;
  const options = { schema: owner.__helper.__schema };
  if (!holdsKey(property)) {
    return manager.findOne(target, { [property.mappedBy]: keyOf(owner) }, options);
  }
  const held = propertyOf(owner, property.name);
  if (held === undefined) throw missingColumn(property.name);
  if (held === null) return null;
  // It is a Reference, an entity or, with `mapToPk`, the key itself.
  const related = (isObject(held) && referencedEntity(held)) || held;
  return manager.findOne(target, isEntity(related) ? keyOf(related) : related, options);
}

async function fetchMany(manager: EntityManager, owner: Entity, property: Property, range: Range) {
  const { targetMeta, mappedBy, where = {} } = property;
  const schema = owner.__helper.__schema;
  const orderBy = [property.orderBy ?? [], primaryKeyOrder(targetMeta)].flat();
  if (property.kind === '1:m') {
    const condition = { $and: [{ [mappedBy]: keyOf(owner) }, where] };
    return manager.find(targetMeta.className, condition, { ...range, orderBy, schema });
  }

  // Only a collection can query a join table from either side, so ask that of a copy of the owner.
  const bare = { populate: false, filters: false, schema };
  const copy = await manager.findOne(owner.__meta.className, keyOf(owner), bare);
  if (!copy) return [];
  return (propertyOf(copy, property.name) as Collection).matching({
    ...range,
    schema,
    where: { ...where },
    // Given no order, MikroORM uses that of the join table.
    orderBy: property.fixedOrder && !property.orderBy ? [] : orderBy,
    ctx: manager.getTransactionContext(),
  });
}
