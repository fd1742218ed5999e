import { InputError, messageOf } from '../support/errors.js';

/**
 * Connections for records that cannot reach their own. Each is a client, or a function that
 * returns it. Sequelize and Mongoose need none.
 */
export interface OrmSettings {
  /** A `DataSource`. */
  typeorm?: object;
  /** The `MikroORM` instance or an `EntityManager`, for entities that none manages. */
  mikroorm?: object;
  /** A `PrismaClient`. */
  prisma?: object;
  /** What `drizzle(client, { schema })` returned. */
  drizzle?: object;
}

type OrmName = keyof OrmSettings;

export const ORM_NAMES: readonly OrmName[] = ['typeorm', 'mikroorm', 'prisma', 'drizzle'];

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
