// Running scry's variants of a query without harm to the transaction that they are in.
import { guarded, inTurn, refuseEffects, type Transaction } from '../guards.js';
import { entityKind, variantOf } from './tables.js';
import type { Session } from './types.js';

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

export async function runVariant<
  Query extends { session: Session; toSQL(): { sql: string } },
  Rows,
>(query: Query, execute: (query: Query) => PromiseLike<Rows>): Promise<Rows> {
  refuseEffects(query.toSQL().sql);
  const { session } = query;
  const isPostgres = /^(Pg|AwsPg)Dialect$/.test(entityKind(session.dialect));
  if (!isPostgres) return execute(query);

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
