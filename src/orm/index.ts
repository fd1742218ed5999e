// The part of the ORM support that every start loads. It fetches the adapters once a client is
// configured, or a value looks like an ORM's.
import { types } from 'node:util';
import { ORM_NAMES, type OrmSettings } from '../config/orm-settings.js';
import { loadBundle } from '../support/package-files.js';
import type { Opener } from '../values/opener.js';
import { unwrapProxies } from '../values/proxies.js';
import { inheritedData, isObject, ownData, prototypeOf } from '../values/reflect.js';
import type { OrmOpener } from './adapter.js';
import type * as OrmBundle from './orm-bundle.js';

/** An own property of each kind of instance that needs no setting. */
const INSTANCE_MARKS = [
  '_previousDataValues', // A Sequelize record
  '@instanceof', // A TypeORM builder
  'connectionType', // A MikroORM builder
  '_doc', // A Mongoose document
  '_mongooseOptions', // A Mongoose query
  'dialect', // A Drizzle database or query
];

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

let bundle: typeof OrmBundle | undefined;

function isMikroOrmEntity(value: unknown): boolean {
  const prototype = isObject(value) && prototypeOf(value);
  return isObject(prototype) && ownData(prototype, '__meta') !== undefined;
}

function isPrismaPromise(value: object): boolean {
  return ownData(value, Symbol.toStringTag) === 'PrismaPromise';
}

/** Prisma's clients, fluent promises and records with computed fields are proxies. */
function mayBePrismaProxy(proxy: object): boolean {
  const target = unwrapProxies(proxy);
  if (!target) return false;
  if (isPrismaPromise(target) || isObject(inheritedData(target, '_runtimeDataModel'))) return true;
  return Object.hasOwn(target, INSPECT);
}

/** A quick test that is true of all that the adapters open without a setting, and of little else. */
function mayBeOrmValue(value: object): boolean {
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

/**
 * The openers of every supported ORM. A function among the settings is called now, so that it
 * never runs while drawing. Throws an `InputError` if a setting is not the client it should be.
 */
export function ormOpeners(settings: OrmSettings, _unwrap?: unknown): Opener[] {
  let loaded: OrmBundle.Openers | undefined;
  function load(): OrmBundle.Openers {
    bundle ??= loadBundle<typeof OrmBundle>('orm');
    return (loaded ??= bundle.createOpeners(settings));
  }
  if (ORM_NAMES.some((name) => settings[name] !== undefined)) load();

  // Once the adapters are there, any object may be a record that they loaded for another tab.
  const isWorthAsking = (value: object) => bundle !== undefined || mayBeOrmValue(value);
  const openers: OrmOpener<object>[] = [
    {
      when: (value) => isWorthAsking(value) && load().ormObjects.when(value),
      type: (value) => load().ormObjects.type(value),
      preview: (value) => load().ormObjects.preview(value),
      children: (value) => load().ormObjects.children(value),
      relations: (value) => load().ormObjects.relations(value),
      query: (value) => load().ormObjects.query(value),
    },
    {
      when: (value) => bundle !== undefined && load().plainRecords.when(value),
      type: (value) => load().plainRecords.type(value),
      relations: (value) => load().plainRecords.relations(value),
    },
  ];
  // The viewer takes remarks among the relations too, which the public type leaves out.
  return openers as Opener[];
}
