import type { Opener, Relation } from '../values/opener.js';
import { isObject, ownData } from '../values/reflect.js';
import { classOf } from './instances.js';
import type { Fields } from './queries.js';
import { missingClient, type OrmSettings } from './settings.js';

/** What is known of a record that is a plain object. */
export interface PlainModel {
  name: string;
  relations(record: Fields): Relation[];
  /** The model of the records that may be loaded under this field. */
  nested(field: string): PlainModel | undefined;
}

const models = new WeakMap<object, PlainModel>();

/** Notes the model of a record or a list of them, and of the records loaded inside those. */
export function remember<Loaded>(loaded: Loaded, model: PlainModel | undefined): Loaded {
  if (!model || !isObject(loaded) || models.has(loaded)) return loaded;
  if (Array.isArray(loaded)) {
    for (const record of loaded) remember(record, model);
    return loaded;
  }
  models.set(loaded, model);
  for (const field of Object.keys(loaded)) {
    const value = ownData(loaded, field);
    if (isObject(value)) remember(value, model.nested(field));
  }
  return loaded;
}

export function rememberedModel(record: object): PlainModel | undefined {
  return models.get(record);
}

/** A model known only by name. In place of its relations, one row says which setting to add. */
export function disconnectedModel(name: string, setting: keyof OrmSettings): PlainModel {
  const load = () => Promise.reject(missingClient(setting));
  return {
    name,
    relations: () => [{ name: 'relations', kind: 'unknown', many: true, load }],
    nested: () => undefined,
  };
}

export const plainRecordOpener: Opener<Fields> = {
  // An instance of a class is left to its ORM's own opener.
  when: (value) => models.has(value) && !classOf(value),
  type: (record) => models.get(record)?.name ?? 'Object',
  relations: (record) => models.get(record)?.relations(record) ?? [],
};
