import { types } from 'node:util';
import type { Adapter, OrmOpener } from '../adapter.js';
import type { ModelMatcher, RecordShape } from '../model-matcher.js';
import { extendedRecordOpener } from './extended-record.js';
import { isClient } from './find-client.js';
import { modelsOf, type PrismaModel } from './model.js';
import { promiseOpener } from './promise.js';
import { delegateOf, propertyName } from './running.js';
import type { Client, Delegate } from './types.js';

export const PRISMA_ROWS = { library: 'Prisma', setting: 'prisma' } as const;

/** What `typeof` gives for Prisma's scalar types. */
const PRIMITIVE_TYPES: Record<string, string> = {
  Int: 'number',
  Float: 'number',
  BigInt: 'bigint',
  String: 'string',
  Boolean: 'boolean',
};

// A delegate (`prisma.user`) has no mark, so it is registered when its client is read.
const modelsByDelegate = new WeakMap<object, PrismaModel>();

const modelOpener: OrmOpener<Delegate> = {
  when: (value) => modelsByDelegate.has(value),
  type: (delegate) => `Model<${modelsByDelegate.get(delegate)?.name}>`,
  query: (delegate) => modelsByDelegate.get(delegate)?.findMany(),
};

/** The client's delegates by their property names. From now on they open as their models. */
function registerDelegates(client: Client): Record<string, Delegate> {
  const delegates: Record<string, Delegate> = {};
  for (const model of modelsOf(client).values()) {
    const delegate = delegateOf(client, model.name);
    if (!delegate) continue;
    modelsByDelegate.set(delegate, model);
    delegates[propertyName(model.name)] = delegate;
  }
  return delegates;
}

export function prismaAdapter(configured: Client | undefined, matcher: ModelMatcher): Adapter {
  if (configured) registerDelegates(configured);
  const clientOpener: OrmOpener<Client> = {
    when: (value) => value === configured || (types.isProxy(value) && isClient(value)),
    type: () => 'PrismaClient',
    children: registerDelegates,
  };
  return {
    mayApply: (value) => types.isProxy(value) || Object.hasOwn(value, 'requestTransaction'),
    openers: [clientOpener, modelOpener, promiseOpener(configured), extendedRecordOpener(matcher)],
  };
}

export function prismaShapes(client: Client): RecordShape[] {
  return [...modelsOf(client).values()].map((model) => {
    const fields = client._runtimeDataModel.models[model.name]?.fields ?? [];
    const omitted = client._globalOmit?.[propertyName(model.name)] ?? {};
    const computed = Object.keys(client._extensions.getAllComputedFields(model.name) ?? {});
    const columns = fields.filter(({ name, kind }) => kind !== 'object' && !omitted[name]);
    return {
      model,
      columns: new Map(columns.map(({ name, type }) => [name, PRIMITIVE_TYPES[type]])),
      optional: new Set([...fields.map(({ name }) => name), ...computed, '_count']),
    };
  });
}
