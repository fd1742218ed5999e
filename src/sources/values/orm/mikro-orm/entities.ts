import { inheritedData, isObject, ownData } from '../../reflect.js';
import { addComputedField, type Fields } from '../queries.js';
import type { Collection, Entity, EntityState, ScalarReference } from './types.js';
import { hasMethods } from '../../openers/marks.js';

export function isEntity(value: unknown): value is Entity {
  if (!isObject(value)) return false;
  const meta = inheritedData(value, '__meta');
  if (!isObject(meta) || !isObject(inheritedData(value, '__platform'))) return false;
  return Array.isArray(ownData(meta, 'primaryKeys')) && !ownData(meta, 'embeddable');
}

export function isCollection(value: unknown): value is Collection {
  return isObject(value) && isEntity(ownData(value, 'owner')) && hasMethods(value, 'loadItems');
}

function isScalarReference(value: unknown): value is ScalarReference {
  return isObject(value) && hasMethods(value, 'bind', 'unwrap', 'loadOrFail');
}

/** The entity inside a `Reference`. */
export function referencedEntity(value: object): Entity | undefined {
  const entity = ownData(value, 'entity');
  return isEntity(entity) && hasMethods(value, 'loadProperty') ? entity : undefined;
}

function stateOf(entity: Entity): EntityState | undefined {
  return ownData(entity, '__helper') as EntityState | undefined;
}

/** False for a reference that holds only its primary key. */
export function isLoaded(entity: Entity): boolean {
  return stateOf(entity)?.__initialized ?? true;
}

/** A property's value. Most are accessors that track changes and keep the value in the state. */
export function propertyOf(entity: Entity, name: string): unknown {
  const value = ownData(entity, name);
  const state = stateOf(entity);
  return value === undefined && state ? ownData(state.__data, name) : value;
}

/** A virtual property is a getter or a method. */
function computedValue(entity: Entity, name: string): unknown {
  const member: unknown = Reflect.get(entity, name);
  return typeof member === 'function' ? member.call(entity) : member;
}

/** The properties that identify an entity in the database. Empty for an unsaved one. */
export function knownKeys(entity: Entity): string[] {
  const { primaryKeys, root } = entity.__meta;
  const isKnown = (name: string) => (propertyOf(entity, name) ?? null) !== null;
  if (primaryKeys.every(isKnown)) return primaryKeys;
  return root.targetKeys?.filter(isKnown) ?? [];
}

/** An entity's properties, without the collections and lazy columns that are not loaded. */
export function fieldsOf(entity: Entity): Fields {
  const fields = Object.create(null) as Fields;
  const declared = entity.__meta.props.map(({ name }) => name);
  for (const name of new Set([...declared, ...Object.keys(entity)])) {
    const stored = propertyOf(entity, name);
    const value = isScalarReference(stored) ? stored.unwrap() : stored;
    if (value === undefined || (isCollection(value) && !value.isInitialized())) continue;
    fields[name] = value;
  }
  for (const { name, getter, getterName } of entity.__meta.props) {
    if (!getter || name in fields) continue;
    addComputedField(fields, name, () => computedValue(entity, getterName ?? name));
  }
  return fields;
}
