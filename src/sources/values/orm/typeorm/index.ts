import { ownData } from '../../reflect.js';
import { type Adapter, classOf, type OrmOpener } from '../adapter.js';
import type { RecordShape } from '../model-matcher.js';
import { type Model, rememberedModel } from '../models.js';
import type { Fields } from '../queries.js';
import { builderOpener } from './builder.js';
import { declaredModel, modelOf } from './relations.js';
import { type DataSource, type DecoratorStorage, isDataSource } from './types.js';

interface TypeOrmGlobals {
  typeormMetadataArgsStorage?: DecoratorStorage;
}

export function typeOrmAdapter(configured: DataSource | undefined): Adapter {
  const modelFor = (value: object) => rememberedModel(value) ?? findModel(value, configured);
  const entityOpener: OrmOpener<Fields> = {
    when: (value) => modelFor(value) !== undefined,
    type: (entity) => modelFor(entity)?.name ?? '',
    children: fieldsOf,
    relations: (entity) => modelFor(entity)?.relations(entity) ?? [],
  };
  // Nothing on an entity marks it as one.
  return {
    mayApply: (value) => classOf(value) !== undefined,
    openers: [entityOpener, builderOpener],
  };
}

/** The entities that have no class, and whose records are therefore plain objects. */
export function typeOrmShapes(source: DataSource): RecordShape[] {
  const fieldOf = ({ propertyPath }: { propertyPath: string }) => propertyPath.split('.')[0]!;
  return [...source.entityMetadatasMap.values()]
    .filter(({ target, isJunction }) => typeof target === 'string' && !isJunction)
    .map((entity) => {
      const selected = entity.columns.filter(({ isVirtual, isSelect }) => isSelect && !isVirtual);
      return {
        model: modelOf({ source }, entity),
        columns: new Map(selected.map((column) => [fieldOf(column), undefined])),
        optional: new Set([...entity.columns, ...entity.relations].map(fieldOf)),
      };
    });
}

function findModel(value: object, configured: DataSource | undefined): Model | undefined {
  const target = classOf(value);
  if (!target) return undefined;

  // TypeORM sets `dataSource` on subclasses of BaseEntity.
  const own = ownData(target, 'dataSource');
  const source = isDataSource(own) ? own : configured;
  const entity = source?.entityMetadatasMap.get(target);
  if (source && entity) return modelOf({ source }, entity);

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
