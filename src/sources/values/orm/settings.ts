// Validates the clients in the settings.
import type { OrmName, OrmSettings } from './orm-settings.js';
import { InputError, messageOf } from '#core/errors.js';
import type { Database } from './drizzle/types.js';
import type { EntityManager } from './mikro-orm/types.js';
import type { Client } from './prisma/types.js';
import { type DataSource, isDataSource } from './typeorm/types.js';

const EXPECTED: Record<OrmName, string> = {
  typeorm: 'a TypeORM DataSource',
  mikroorm: 'a MikroORM instance or EntityManager',
  prisma: 'a PrismaClient',
  drizzle: 'a Drizzle database that was given its schema',
};

function configuredClient<Expected>(
  settings: OrmSettings,
  name: OrmName,
  isValid: (candidate: Partial<Expected>) => boolean,
): Expected | undefined {
  let client: unknown = settings[name];
  try {
    if (typeof client === 'function') client = (client as () => unknown)();
  } catch (error) {
    throw new InputError(`The function given as orm.${name} threw: ${messageOf(error)}`);
  }
  if (client === undefined || client === null) return undefined;
  if (!isValid(client)) throw new InputError(`orm.${name} must be ${EXPECTED[name]}`);
  return client as Expected;
}

export function configuredClients(settings: OrmSettings) {
  const mikroOrm = configuredClient<EntityManager & { em?: EntityManager }>(
    settings,
    'mikroorm',
    (candidate) => typeof (candidate.em ?? candidate).fork === 'function',
  );
  return {
    typeorm: configuredClient<DataSource>(settings, 'typeorm', isDataSource),
    mikroorm: mikroOrm?.em ?? mikroOrm,
    prisma: configuredClient<Client>(
      settings,
      'prisma',
      ({ _runtimeDataModel, _engineConfig }) =>
        _runtimeDataModel !== undefined && typeof _engineConfig?.inlineSchema === 'string',
    ),
    drizzle: configuredClient<Database>(
      settings,
      'drizzle',
      ({ _, query }) => _?.schema !== undefined && query !== undefined,
    ),
  };
}

export function missingClient(name: OrmName): InputError {
  return new InputError(`No connection: set orm.${name} to ${EXPECTED[name]}, with configure()`);
}
