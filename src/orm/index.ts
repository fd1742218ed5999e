import type { Opener } from '../values/opener.js';
import { drizzleAdapter } from './drizzle/index.js';
import { joinAdapters } from './instances.js';
import { mikroOrmAdapter } from './mikro-orm/index.js';
import { mongooseAdapter } from './mongoose/index.js';
import { plainRecordOpener } from './plain-records.js';
import { prismaOpeners } from './prisma/index.js';
import type { Unwrap } from './prisma/promise.js';
import { sequelizeAdapter } from './sequelize.js';
import type { OrmSettings } from './settings.js';
import { typeOrmAdapter } from './typeorm/index.js';

/**
 * The openers of every supported ORM. A function among the settings is called now, so that it
 * never runs while drawing. Throws an `InputError` if a setting is not the client it should be.
 * Without `unwrap`, Prisma's proxies go unrecognised: `findFirst`, `findUnique`, other clients.
 */
export function ormOpeners(settings: OrmSettings, unwrap?: Unwrap): Opener[] {
  return [
    plainRecordOpener,
    ...prismaOpeners(settings, unwrap),
    joinAdapters([
      sequelizeAdapter,
      typeOrmAdapter(settings),
      mikroOrmAdapter(settings),
      mongooseAdapter,
      drizzleAdapter(settings),
    ]),
  ];
}
