import type { Opener } from '../../values/opener.js';
import { isObject, ownData } from '../../values/reflect.js';
import { type Adapter, classOf } from '../instances.js';
import { type PlainModel, rememberedModel } from '../plain-records.js';
import type { Fields } from '../queries.js';
import { configuredClient, type OrmSettings } from '../settings.js';
import { builderOpener } from './builder.js';
import { declaredModel, modelOf } from './relations.js';
import type { DataSource, DecoratorStorage } from './types.js';

interface TypeOrmGlobals {
  typeormMetadataArgsStorage?: DecoratorStorage;
}

const DATA_SOURCE = Symbol.for('DataSource');

export function typeOrmAdapter(settings: OrmSettings): Adapter {
  const configured = configuredClient<DataSource>(settings, 'typeorm', isDataSource);
  const modelFor = (value: object) => rememberedModel(value) ?? findModel(value, configured);
  const entityOpener: Opener<Fields> = {
    when: (value) => modelFor(value) !== undefined,
    type: (entity) => modelFor(entity)?.name ?? '',
    children: fieldsOf,
    relations: (entity) => modelFor(entity)?.relations(entity) ?? [],
  };
  // Nothing on an entity marks it as one.
  return { mayApply: () => true, openers: [entityOpener, builderOpener] };
}

function isDataSource(value: unknown): value is DataSource {
  return isObject(value) && ownData(value, '@instanceof') === DATA_SOURCE;
}

function findModel(value: object, configured: DataSource | undefined): PlainModel | undefined {
  const target = classOf(value);
  if (!target) return undefined;

  // A subclass of BaseEntity is told its data source.
  const own = ownData(target, 'dataSource');
  const source = isDataSource(own) ? own : configured;
  const entity = source?.entityMetadatasMap.get(target);
  if (source && entity) return modelOf(source, entity);

  const storage = (globalThis as TypeOrmGlobals).typeormMetadataArgsStorage;
  const isDeclared = storage?.tables.some((table) => table.target === target);
  return storage && isDeclared ? declaredModel(storage, target) : undefined;
}

/** An entity's properties, with a loaded lazy relation under its name and without its state. */
function fieldsOf(entity: object): Fields {
  const fields = Object.create(null) as Fields;
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(entity))) {
    if (!property.enumerable || !('value' in property)) continue;
    if (/^__(has|promise)_.+__$/.test(key)) continue;
    fields[key.replace(/^__(.+)__$/, '$1')] = property.value;
  }
  return fields;
}
