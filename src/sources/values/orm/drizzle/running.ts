// Runs a *variant* (scry's changed copy of a query) without harming the query's transaction.
import { InputError } from '#core/errors.js';
import { withSavepoint, enqueue, refuseEffects, type Transaction } from '../guards.js';
import { entityKind, variantOf } from './tables.js';
import type { Session } from './types.js';

interface Runnable {
  session: Session;
  toSQL(): { sql: string };
}

/** Drizzle does not track transactions, so this asks the driver. */
function mayBeInTransaction({ client, transactionId }: Session): boolean {
  if (!client || transactionId !== undefined) return transactionId !== undefined;
  if (client.getTransactionStatus) return client.getTransactionStatus() === 'T';
  if (client.isInTransaction) return client.isInTransaction();
  return client.closed === false || client.processID !== undefined;
}

function transactionOf(session: Session): Transaction | undefined {
  if (!mayBeInTransaction(session)) return undefined;
  return {
    identity: session.client ?? session,
    send: (sql) => session.prepareQuery({ sql, params: [] }).execute(),
  };
}

/** A pool gives a connection a new `release` function at each checkout. */
const releasesBySession = new WeakMap<Session, unknown>();

/** Records outlive their transaction, whose connection the pool may have reused since. */
function refuseReusedConnection(session: Session): void {
  const release = session.client?.release;
  if (!releasesBySession.has(session)) releasesBySession.set(session, release);
  if (releasesBySession.get(session) !== release) {
    throw new InputError('The transaction has ended, and its connection was lent again');
  }
}

export async function runVariant<Query extends Runnable, Rows>(
  query: Query,
  execute: (query: Query) => PromiseLike<Rows>,
): Promise<Rows> {
  const { session } = query;
  refuseEffects(query.toSQL().sql);
  refuseReusedConnection(session);
  if (entityKind(session.dialect) !== 'PgDialect' && session.transactionId === undefined) {
    return execute(query);
  }

  const { client } = session;
  if (!client?.savepoint) return withSavepoint(transactionOf(session), () => execute(query));
  // Postgres.js fails a transaction at any error outside its own `savepoint()`.
  return enqueue(client, () =>
    client.savepoint!(async (inner) => {
      const changes = { session: variantOf(session, { client: inner }) };
      return execute(variantOf(query, changes as Partial<Query>));
    }),
  );
}
