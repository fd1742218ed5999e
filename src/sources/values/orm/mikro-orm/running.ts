// Running queries apart from the program's unit of work.
import { withSavepoint } from '../guards.js';
import { missingClient } from '../settings.js';
import type { EntityManager, Meta } from './types.js';

/** A manager with an empty identity map, so that loading neither fills nor flushes the user's. */
export function forkManager(manager: EntityManager | undefined): EntityManager {
  if (!manager) throw missingClient('mikroorm');
  return manager.fork({ keepTransactionContext: true });
}

export function primaryKeyOrder(meta: Meta): object[] {
  return meta.primaryKeys.map((name) => ({ [name]: 'asc' }));
}

export function withSavepointIn<Result>(
  manager: EntityManager,
  transaction: object | undefined,
  read: () => Promise<Result>,
): Promise<Result> {
  const isPostgres = manager.getPlatform().getDefaultSchemaName() === 'public';
  if (!transaction || !isPostgres) return read();
  const send = (sql: string) => manager.getConnection().execute(sql, [], 'run', transaction);
  return withSavepoint({ identity: transaction, send }, read);
}

/** Knex, under MikroORM 6, writes `SQL - cause`. A cause may itself name the operator `-`. */
export function knexCause(message: string): string | undefined {
  return /^(?:select|with)\b.*(?<!exist: [\w ]{1,40}) - (.+)$/is.exec(message)?.[1];
}
