// Recognises the values of ORMs without loading the adapters.
import { inspect, types } from 'node:util';
import { isObject, ownData, prototypeOf, inheritedData } from '../reflect.js';
import { unwrapProxies } from '../inspector/proxies.js';

/** An own property of each kind of instance that needs no setting. */
const INSTANCE_MARKS = [
  '_previousDataValues', // A Sequelize record
  '@instanceof', // A TypeORM builder
  'connectionType', // A MikroORM builder
  '_doc', // A Mongoose document
  '_mongooseOptions', // A Mongoose query
  'dialect', // A Drizzle database or query
];

function isMikroOrmEntity(value: unknown): boolean {
  const prototype = isObject(value) && prototypeOf(value);
  return isObject(prototype) && ownData(prototype, '__meta') !== undefined;
}

export function isPrismaPromise(value: object): boolean {
  return (
    ownData(value, Symbol.toStringTag) === 'PrismaPromise' &&
    typeof ownData(value, 'requestTransaction') === 'function'
  );
}

/** Prisma's clients, fluent promises and records with computed fields are proxies. */
function mayBePrismaProxy(proxy: object): boolean {
  const target = unwrapProxies(proxy);
  if (!target) return false;
  if (isPrismaPromise(target) || isObject(inheritedData(target, '_runtimeDataModel'))) return true;
  return Object.hasOwn(target, inspect.custom);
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
    // A collection has an owner, and a reference an entity.
    [value, ownData(value, 'owner'), ownData(value, 'entity')].some(isMikroOrmEntity)
  );
}
