// Running queries as a client would: with its extensions, and in its transaction.
import { guarded } from '../guards.js';
import { withComputedFields } from './extended-record.js';
import type { Client, Delegate, FindArguments } from './types.js';

/** The property of a client under which a model is found. */
export function propertyName(modelName: string): string {
  return modelName.charAt(0).toLowerCase() + modelName.slice(1);
}

export function delegateOf(client: Client, modelName: string): Delegate | undefined {
  return Reflect.get(client, propertyName(modelName)) as Delegate | undefined;
}

/** Has `read` run in the client's transaction, if it has one, without harm to it. */
export async function readOn<Result>(
  client: Client,
  read: () => PromiseLike<Result>,
): Promise<Result> {
  const transaction = await client._createPrismaPromise((given) => Promise.resolve(given));
  const isPostgres = /postgres|cockroach/.test(client._activeProvider);
  if (!transaction || !isPostgres) return withComputedFields(await read());
  // The program's extensions have no say in savepoints.
  const send = (sql: string) =>
    client._originalClient.$executeRawUnsafe(sql).requestTransaction(transaction);
  return withComputedFields(await guarded({ identity: transaction, send }, read));
}

export function findMany(client: Client, model: string, args: FindArguments): Promise<object[]> {
  // The client inside a promise has no `client.user`, so this is what `client.user.findMany` does.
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
