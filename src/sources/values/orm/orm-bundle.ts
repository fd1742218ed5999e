import type { OrmSettings } from './orm-settings.js';
import { type Adapter, joinAdapters, type OrmOpener } from './adapter.js';
import { DRIZZLE_ROWS, drizzleAdapter, drizzleShapes } from './drizzle/index.js';
import { mikroOrmAdapter } from './mikro-orm/index.js';
import { ModelMatcher } from './model-matcher.js';
import { mongooseAdapter } from './mongoose/index.js';
import { type PlainRecordOpener, plainRecordOpener } from './plain-records.js';
import { PRISMA_ROWS, prismaAdapter, prismaShapes } from './prisma/index.js';
import { sequelizeAdapter } from './sequelize.js';
import { configuredClients } from './settings.js';
import { typeOrmAdapter, typeOrmShapes } from './typeorm/index.js';

export interface Openers {
  /** For instances of an ORM's classes, and its proxies: records, queries and clients. */
  readonly ormObjects: Required<OrmOpener<object>>;
  /** For records that are plain objects, and keep their own rows. */
  readonly plainRecords: PlainRecordOpener;
}

export function createOpeners(settings: OrmSettings): Openers {
  const { typeorm, mikroorm, prisma, drizzle } = configuredClients(settings);
  const matcher = new ModelMatcher([
    ...(prisma ? prismaShapes(prisma) : []),
    ...(drizzle ? drizzleShapes(drizzle) : []),
    ...(typeorm ? typeOrmShapes(typeorm) : []),
  ]);
  const adapters: Adapter[] = [
    sequelizeAdapter,
    mikroOrmAdapter(mikroorm),
    mongooseAdapter,
    drizzleAdapter(drizzle),
    prismaAdapter(prisma, matcher),
    typeOrmAdapter(typeorm),
  ];
  return { ormObjects: joinAdapters(adapters), plainRecords: plainRecordOpener(matcher) };
}

/** Why a plain object has no model. These ORMs' rows have one only if the client is configured. */
export function noModelReason(settings: OrmSettings): string {
  const sources = [PRISMA_ROWS, DRIZZLE_ROWS];
  if (sources.some(({ setting }) => settings[setting])) {
    return 'Nothing to add here: no model has these fields';
  }
  const libraries = sources.map(({ library }) => library).join(' or ');
  const needed = sources.map(({ setting }) => `orm.${setting}`).join(' or ');
  const ofTypeOrm = settings.typeorm ? '' : ', and a TypeORM one needs orm.typeorm';
  return `Nothing to add here. A ${libraries} row needs ${needed}${ofTypeOrm}`;
}

export declare const bundleName: 'orm';
