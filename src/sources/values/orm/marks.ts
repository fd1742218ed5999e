// Recognises the values of ORMs without loading the adapters.
import { types } from 'node:util';
import { isObject, ownData, prototypeOf } from '../reflect.js';
import { isPrismaPromise, mayBePrismaProxy } from './prisma/marks.js';

/** An own property of each kind of instance that needs no setting. Every object is asked, so no loop. */
function hasInstanceMark(value: object): boolean {
  return (
    Object.hasOwn(value, '_previousDataValues') || // A Sequelize record
    Object.hasOwn(value, '@instanceof') || // A TypeORM builder
    Object.hasOwn(value, 'connectionType') || // A MikroORM builder
    Object.hasOwn(value, '_doc') || // A Mongoose document
    Object.hasOwn(value, '_mongooseOptions') || // A Mongoose query
    Object.hasOwn(value, 'dialect') // A Drizzle database or query
  );
}

function isMikroOrmPrototype(prototype: object | null): boolean {
  if (!prototype || types.isProxy(prototype) || !Object.hasOwn(prototype, '__meta')) return false;
  return ownData(prototype, '__meta') !== undefined;
}

function holdsMikroOrmEntity(holder: object, name: string): boolean {
  const value = Object.hasOwn(holder, name) && ownData(holder, name);
  return isObject(value) && isMikroOrmPrototype(prototypeOf(value));
}

/** A quick test: true for every value that needs no setting to be opened, and for few others. */
export function mayBeOrmValue(value: object): boolean {
  if (types.isProxy(value)) return mayBePrismaProxy(value);
  const prototype = Reflect.getPrototypeOf(value);
  if (prototype === Object.prototype) return isPrismaPromise(value);
  if (prototype === Array.prototype) return false;
  return (
    // Nothing on a TypeORM entity marks it as one.
    'typeormMetadataArgsStorage' in globalThis ||
    hasInstanceMark(value) ||
    isMikroOrmPrototype(prototype) ||
    // A MikroORM collection has an owner, and a reference an entity.
    holdsMikroOrmEntity(value, 'owner') ||
    holdsMikroOrmEntity(value, 'entity')
  );
}
