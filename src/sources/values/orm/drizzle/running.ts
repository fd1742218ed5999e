// Running scry's variants of a query without harm to the transaction that they are in.
import { InputError } from '#core/errors.js';
import { guarded, inTurn, refuseEffects, type Transaction } from '../guards.js';
import { entityKind, variantOf } from './tables.js';
import type { Session } from './types.js';

interface Runnable {
  session: Session;
  toSQL(): { sql: string };
}

/** Drizzle keeps no note of transactions, so this asks the driver. */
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

/** A pool gives a connection a new `release` each time that it lends it. */
const releasesBySession = new WeakMap<Session, unknown>();

/** Records outlive their transaction, whose connection may by now serve another. */
function refuseLentConnection(session: Session): void {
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
  refuseLentConnection(session);
  if (entityKind(session.dialect) !== 'PgDialect' && session.transactionId === undefined) {
    return execute(query);
  }

  const { client } = session;
  if (!client?.savepoint) return guarded(transactionOf(session), () => execute(query));
  // Postgres.js fails a transaction for any error outside a savepoint of its own making.
  return inTurn(client, () =>
    client.savepoint!(async (inner) => {
      const changes = { session: variantOf(session, { client: inner }) };
      return execute(variantOf(query, changes as Partial<Query>));
    }),
  );
}
