// Remembers the models of records that do not carry one, such as plain objects.
import type { OrmName } from './orm-settings.js';
import { unwrapProxies } from '../inspector/proxies.js';
import { isObject, ownData } from '../reflect.js';
import type { OrmRelation } from '../openers/relations.js';
import type { Fields } from './queries.js';
import { missingClient } from './settings.js';

export interface Model {
  readonly name: string;
  relations(record: Fields): OrmRelation[];
  /** The model of the records that may be loaded under this field. */
  nested(field: string): Model | undefined;
}

const models = new WeakMap<object, Model>();

/** Stores the model of a record or a list of records, and of the records nested in them. */
export function rememberModel<Loaded>(loaded: Loaded, model: Model | undefined): Loaded {
  if (!model || !isObject(loaded) || models.has(loaded)) return loaded;
  if (Array.isArray(loaded)) {
    for (const record of loaded) rememberModel(record, model);
    return loaded;
  }
  models.set(loaded, model);
  const stored = unwrapProxies(loaded) ?? {};
  for (const field of Object.keys(stored)) {
    const value = ownData(stored, field);
    if (isObject(value)) rememberModel(value, model.nested(field));
  }
  return loaded;
}

export function rememberedModel(record: object): Model | undefined {
  return models.get(record);
}

/** A model known only by name. In place of its relations, one row says which setting to add. */
export function disconnectedModel(name: string, setting: OrmName): Model {
  const load = () => Promise.reject(missingClient(setting));
  return {
    name,
    relations: () => [{ name: 'relations', kind: 'unknown', many: true, load }],
    nested: () => undefined,
  };
}
