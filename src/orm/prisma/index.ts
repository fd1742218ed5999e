import { types } from 'node:util';
import type { Opener } from '../../values/opener.js';
import { inheritedData, isObject } from '../../values/reflect.js';
import { configuredClient, type OrmSettings } from '../settings.js';
import { type Delegate, PrismaModel } from './model.js';
import { promiseOpener, type Unwrap } from './promise.js';
import { readSchema, type RuntimeModels } from './schema.js';

interface Client {
  _runtimeDataModel: { models: RuntimeModels };
  _engineConfig: { inlineSchema: string };
}

type Models = ReadonlyMap<string, PrismaModel>;

// A client and its delegates are proxies, so they are read once and then known by identity.
const modelsByClient = new WeakMap<object, Models>();
const modelsByDelegate = new WeakMap<object, PrismaModel>();

const modelOpener: Opener<Delegate> = {
  when: (value) => modelsByDelegate.has(value),
  type: (delegate) => `Model<${modelsByDelegate.get(delegate)?.name}>`,
  query: (delegate) => modelsByDelegate.get(delegate)?.findMany(),
};

export function prismaOpeners(settings: OrmSettings, unwrap?: Unwrap): Opener[] {
  const configured = configuredClient<Client>(
    settings,
    'prisma',
    ({ _runtimeDataModel, _engineConfig }) =>
      _runtimeDataModel !== undefined && typeof _engineConfig?.inlineSchema === 'string',
  );
  const clientOpener: Opener<Client> = {
    when: (value) => types.isProxy(value) && (value === configured || isClient(unwrap?.(value))),
    type: () => 'PrismaClient',
    children(client) {
      const models = [...modelsOf(client).values()];
      return Object.fromEntries(models.map(({ name, delegate }) => [propertyName(name), delegate]));
    },
  };
  const models: Models = configured ? modelsOf(configured) : new Map();
  return [clientOpener, modelOpener, promiseOpener(models, unwrap)];
}

/** Whether this is what a client's proxy stands for. An extended client inherits from its base. */
function isClient(target: object | undefined): boolean {
  const holds = (key: string) => target !== undefined && isObject(inheritedData(target, key));
  return holds('_runtimeDataModel') && holds('_engineConfig') && holds('_originalClient');
}

function propertyName(modelName: string): string {
  return modelName.charAt(0).toLowerCase() + modelName.slice(1);
}

function modelsOf(client: Client): Models {
  const known = modelsByClient.get(client);
  if (known) return known;
  const schemas = readSchema(client._runtimeDataModel.models, client._engineConfig.inlineSchema);
  const models = new Map<string, PrismaModel>();
  for (const [name, schema] of schemas) {
    const delegate = Reflect.get(client, propertyName(name)) as Delegate;
    const model = new PrismaModel(name, delegate, schema, models);
    models.set(name, model);
    modelsByDelegate.set(delegate, model);
  }
  modelsByClient.set(client, models);
  return models;
}
