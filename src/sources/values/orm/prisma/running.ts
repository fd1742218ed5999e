// Running queries as a client would: with its extensions, and in its transaction.
import { withSavepoint } from '../guards.js';
import { withComputedFields } from './extended-record.js';
import type { Client, Delegate, FindArguments } from './types.js';

/** The property of a client under which a model is found. */
export function propertyName(modelName: string): string {
  return modelName.charAt(0).toLowerCase() + modelName.slice(1);
}

export function delegateOf(client: Client, modelName: string): Delegate | undefined {
  return Reflect.get(client, propertyName(modelName)) as Delegate | undefined;
}

/** Runs `read` in the client's transaction, if any, in a savepoint where that is needed. */
export async function readOn<Result>(
  client: Client,
  read: () => PromiseLike<Result>,
): Promise<Result> {
  const transaction = await client._createPrismaPromise((given) => Promise.resolve(given));
  const isPostgres = /postgres|cockroach/.test(client._activeProvider);
  if (!transaction || !isPostgres) return withComputedFields(await read());
  // Savepoints bypass the program's extensions.
  const send = (sql: string) =>
    client._originalClient.$executeRawUnsafe(sql).requestTransaction(transaction);
  return withComputedFields(await withSavepoint({ identity: transaction, send }, read));
}

export function findMany(client: Client, model: string, args: FindArguments): Promise<object[]> {
  // The client inside a promise has no `client.user`, so this repeats what its `findMany` does.
  const jsModelName = propertyName(model);
  const clientMethod = `${jsModelName}.findMany`;
  const request = { action: 'findMany', model, args, dataPath: [], jsModelName, clientMethod };
  return readOn(
    client,
    () =>
      delegateOf(client, model)?.findMany(args) ??
      client._createPrismaPromise((transaction) => client._request({ ...request, transaction })),
  );
}
