// Running scry's variants of a query without harm to the transaction that they are in.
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

export async function runVariant<Query extends Runnable, Rows>(
  query: Query,
  execute: (query: Query) => PromiseLike<Rows>,
): Promise<Rows> {
  const { session } = query;
  let hasStarted = false;
  try {
    return await session.client!.savepoint!(async (client) => {
      hasStarted = true;
      const changes = { session: variantOf(session, { client }) };
      return execute(variantOf(query, changes as Partial<Query>));
    });
  } catch (error) {
    if (hasStarted) throw error;
    // The transaction has ended, and its records are still open in scry.
    return execute(query);
  }
}
