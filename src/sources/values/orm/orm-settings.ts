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

export type OrmName = keyof OrmSettings;

export const ORM_NAMES: readonly OrmName[] = ['typeorm', 'mikroorm', 'prisma', 'drizzle'];
