// Finds the client that made a promise, in the promise's closures, through V8's inspector. Prisma
// is minified, so variables are recognised by their values and not their names.
import { readInternals } from '../../inspector/inspector.js';
import { unwrapProxies } from '../../inspector/proxies.js';
import { inheritedData, isObject } from '../../reflect.js';
import type { Client, PrismaPromise, Request } from './types.js';

export interface PromiseOrigin {
  readonly client: Client;
  /** Runs the promise's query. */
  readonly request: Request;
}

/** Whether this is a client, or a proxy of one. An extended client inherits from its base. */
export function isClient(value: unknown): value is Client {
  const target = isObject(value) ? unwrapProxies(value) : undefined;
  const holds = (key: string) => target !== undefined && isObject(inheritedData(target, key));
  return holds('_runtimeDataModel') && holds('_engineConfig') && holds('_originalClient');
}

/** The values of the variables around a function, by scope, innermost first. */
function closuresOf(fn: unknown): unknown[][] {
  if (typeof fn !== 'function') return [];
  return (readInternals(fn)?.scopes ?? [])
    .filter(({ description }) => /^(Closure|Block)/.test(description))
    .map(({ object }) => Object.values(object) as unknown[]);
}

export function originOf(promise: PrismaPromise): PromiseOrigin | undefined {
  const ownVariables = closuresOf(Reflect.get(promise, 'requestTransaction'))
    .filter((variables) => variables.includes(promise.spec))
    .flat();
  for (const request of ownVariables) {
    for (const variables of closuresOf(request)) {
      const client = variables.find(isClient);
      if (client) return { client, request: request as Request };
    }
  }
  return undefined;
}
