import type { OrmName, OrmSettings } from '../config/orm-settings.js';
import { InputError, messageOf } from '../support/errors.js';

export type { OrmSettings };

const EXPECTED: Record<OrmName, string> = {
  typeorm: 'a TypeORM DataSource',
  mikroorm: 'a MikroORM instance or EntityManager',
  prisma: 'a PrismaClient',
  drizzle: 'a Drizzle database that was given its schema',
};

/** The client that the settings give for one ORM, if any. */
export function configuredClient<Client>(
  settings: OrmSettings,
  name: OrmName,
  isValid: (candidate: Partial<Client>) => boolean,
): Client | undefined {
  let client: unknown = settings[name];
  try {
    if (typeof client === 'function') client = (client as () => unknown)();
  } catch (error) {
    throw new InputError(`The function given as orm.${name} threw: ${messageOf(error)}`);
  }
  if (client === undefined || client === null) return undefined;
  if (!isValid(client)) throw new InputError(`orm.${name} must be ${EXPECTED[name]}`);
  return client as Client;
}

export function missingClient(name: OrmName): InputError {
  return new InputError(`No connection: set orm.${name} to ${EXPECTED[name]}, with configure()`);
}
