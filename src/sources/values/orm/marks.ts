// Recognises the values of ORMs without loading the adapters.
import { types } from 'node:util';
import { isObject, ownData, prototypeOf } from '../reflect.js';
import { isPrismaPromise, mayBePrismaProxy } from './prisma/marks.js';

/** An own property of each kind of instance that needs no setting. */
const INSTANCE_MARKS = [
  '_previousDataValues', // A Sequelize record
  '@instanceof', // A TypeORM builder
  'connectionType', // A MikroORM builder
  '_doc', // A Mongoose document
  '_mongooseOptions', // A Mongoose query
  'dialect', // A Drizzle database or query
];

/** A MikroORM collection has an owner, and a reference an entity. */
const ENTITY_HOLDERS = ['owner', 'entity'];

function isMikroOrmEntity(value: unknown): boolean {
  const prototype = isObject(value) && prototypeOf(value);
  return isObject(prototype) && ownData(prototype, '__meta') !== undefined;
}

/** A quick test: true for every value that needs no setting to be opened, and for few others. */
export function mayBeOrmValue(value: object): boolean {
  if (types.isProxy(value)) return mayBePrismaProxy(value);
  const prototype = prototypeOf(value);
  if (prototype === Object.prototype) return isPrismaPromise(value);
  if (prototype === Array.prototype) return false;
  return (
    // Nothing on a TypeORM entity marks it as one.
    'typeormMetadataArgsStorage' in globalThis ||
    INSTANCE_MARKS.some((mark) => Object.hasOwn(value, mark)) ||
    isMikroOrmEntity(value) ||
    ENTITY_HOLDERS.some(
      (name) => Object.hasOwn(value, name) && isMikroOrmEntity(ownData(value, name)),
    )
  );
}
