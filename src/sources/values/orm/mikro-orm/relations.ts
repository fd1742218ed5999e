import type { Page, Query, Relation } from '../../openers/opener.js';
import { isObject } from '../../reflect.js';
import {
  type Fields,
  kindOf,
  missingColumn,
  pagedQuery,
  type Range,
  singleQuery,
} from '../queries.js';
import { isEntity, isLoaded, knownKeys, propertyOf, referencedEntity } from './entities.js';
import { withSavepointIn, forkManager, primaryKeyOrder } from './running.js';
import type { Collection, Entity, EntityManager, Property } from './types.js';

function primaryKeyOf(entity: Entity): unknown {
  if (!entity.__helper.hasPrimaryKey()) throw missingColumn(entity.__meta.primaryKeys.join(', '));
  return entity.__helper.getPrimaryKey();
}

/** The options of every query on behalf of this entity. */
function optionsFor(entity: Entity): object {
  return { schema: entity.__helper.__schema, cache: false };
}

/** The entity that a to-one relation holds, in a `Reference` or not. */
function heldEntity(record: Entity, { name }: Property): Entity | undefined {
  const held = propertyOf(record, name);
  if (!isObject(held)) return undefined;
  return isEntity(held) ? held : referencedEntity(held);
}

/** An entity has no manager until it is flushed, but one that it points to may. */
function managerOf(entity: Entity): EntityManager | undefined {
  const related = entity.__meta.relations.map((property) => heldEntity(entity, property));
  return [entity, ...related].map((each) => each?.__helper.__em).find(Boolean);
}

/** Calls `read` with a fork of the entity's manager, in the same transaction. */
function readFor<Result>(
  entity: Entity,
  configured: EntityManager | undefined,
  read: (manager: EntityManager) => Promise<Result>,
): Promise<Result> {
  const manager = forkManager(managerOf(entity) ?? configured);
  return withSavepointIn(manager, manager.getTransactionContext(), () => read(manager));
}

async function fetchCopy(manager: EntityManager, entity: Entity, options: object) {
  const [key] = knownKeys(entity);
  if (key === undefined) throw missingColumn(entity.__meta.primaryKeys.join(', '));
  const where = entity.__helper.hasPrimaryKey()
    ? primaryKeyOf(entity)
    : { [key]: propertyOf(entity, key) };
  return manager.findOne(entity.__meta.class, where, options);
}

/** Loads a copy of an entity of which only a key is known. */
export function referenceQuery(entity: Entity, configured?: EntityManager): Query {
  return singleQuery(async () =>
    readFor(entity, configured, (manager) => fetchCopy(manager, entity, optionsFor(entity))),
  );
}

export function relationOf(
  record: Entity,
  property: Property,
  configured?: EntityManager,
): Relation {
  const many = property.kind === '1:m' || property.kind === 'm:n';
  const holdsKey = property.kind === 'm:1' || (property.kind === '1:1' && property.owner === true);
  async function loadOne(): Promise<unknown> {
    if (!holdsKey) return readFor(record, configured, (em) => fetchReferring(em, record, property));
    const owner = heldEntity(record, property);
    const isOwnerUnsaved = owner && isLoaded(owner) && !owner.__helper.hasPrimaryKey();
    if (isOwnerUnsaved) return owner;
    return readFor(record, configured, (em) => fetchOwner(em, record, property));
  }
  async function loadMany(range: Range): Promise<Page> {
    const items = await readFor(record, configured, (em) => fetchMany(em, record, property, range));
    return { items };
  }
  return {
    ...(many ? pagedQuery(loadMany) : singleQuery(loadOne)),
    name: property.name,
    kind: kindOf(many, holdsKey),
    through: property.kind === 'm:n',
    scoped: property.where !== undefined,
  };
}

async function fetchOwner(manager: EntityManager, record: Entity, property: Property) {
  const held = propertyOf(record, property.name);
  if (held === undefined) throw missingColumn(property.name);
  if (held === null) return null;
  const owner = heldEntity(record, property);
  if (owner) {
    const schema = owner.__helper.__schema ?? record.__helper.__schema;
    return fetchCopy(manager, owner, { ...optionsFor(record), schema });
  }
  // With `mapToPk` it holds the key itself.
  const where = property.targetKey ? { [property.targetKey]: held } : held;
  return manager.findOne(property.targetMeta.class, where, optionsFor(record));
}

/** The condition for the entities that point to this record, or `undefined` if none can. */
function referringTo(record: Entity, { mappedBy, targetMeta }: Property): object | undefined {
  const back = targetMeta.relations.find(({ name }) => name === mappedBy);
  const targetKey = back?.targetKey;
  const value = targetKey ? propertyOf(record, targetKey) : primaryKeyOf(record);
  if (targetKey && value === undefined) throw missingColumn(targetKey);
  if (value === null) return undefined;
  return back?.polymorphic ? polymorphicCondition(record, back, value) : { [mappedBy]: value };
}

/** A polymorphic relation has one column for the kind of entity, and then those of its key. */
function polymorphicCondition(record: Entity, back: Property, key: unknown): object {
  const kinds = Object.entries(back.discriminatorMap ?? {});
  const kind = kinds.find(([, target]) => record instanceof target)?.[0];
  const keyParts = back.fieldNames.length > 2 ? Object.values(key as Fields) : [key];
  const values = [kind ?? record.__meta.tableName, ...keyParts];
  return Object.fromEntries(back.fieldNames.map((name, index) => [name, values[index]]));
}

async function fetchReferring(manager: EntityManager, record: Entity, property: Property) {
  const where = referringTo(record, property);
  return where ? manager.findOne(property.targetMeta.class, where, optionsFor(record)) : null;
}

async function fetchMany(manager: EntityManager, record: Entity, property: Property, range: Range) {
  const { targetMeta, where = {} } = property;
  const ownOrder = [property.orderBy ?? [], targetMeta.orderBy ?? []].flat();
  const orderBy = [...ownOrder, ...primaryKeyOrder(targetMeta)];
  const options = { ...optionsFor(record), ...range, orderBy };
  if (property.kind === '1:m') {
    const referring = referringTo(record, property);
    return referring ? manager.find(targetMeta.class, { $and: [referring, where] }, options) : [];
  }

  // Only a collection can query a join table from either side, so use one from a fresh copy.
  const bare = { ...optionsFor(record), populate: false, filters: false };
  const copy = await manager.findOne(record.__meta.class, primaryKeyOf(record), bare);
  if (!copy) return [];
  return (propertyOf(copy, property.name) as Collection).matching({
    ...options,
    where: { ...where },
    // Given no order, MikroORM uses that of the join table.
    orderBy: property.fixedOrder && !property.orderBy ? [] : orderBy,
    ctx: manager.getTransactionContext(),
  });
}
