import type { Opener } from '../../values/opener.js';
import { configuredClient, type OrmSettings } from '../settings.js';
import { type Delegate, PrismaModel } from './model.js';
import { promiseOpener, type Unwrap } from './promise.js';
import { readSchema, type RuntimeModels } from './schema.js';

interface Client {
  _runtimeDataModel: { models: RuntimeModels };
  _engineConfig: { inlineSchema: string };
}

export function prismaOpeners(settings: OrmSettings, unwrap?: Unwrap): Opener[] {
  const client = configuredClient<Client>(
    settings,
    'prisma',
    ({ _runtimeDataModel, _engineConfig }) =>
      _runtimeDataModel !== undefined && typeof _engineConfig?.inlineSchema === 'string',
  );
  if (!client) return [promiseOpener(new Map())];

  // The client and its delegates are proxies, so they are read now and then known by identity.
  const models = modelsOf(client);
  const byDelegate = new Map<object, PrismaModel>();
  const delegates: Record<string, Delegate> = {};
  for (const model of models.values()) {
    byDelegate.set(model.delegate, model);
    delegates[propertyName(model.name)] = model.delegate;
  }
  const clientOpener: Opener = {
    when: (value) => value === client,
    type: () => 'PrismaClient',
    children: () => delegates,
  };
  const modelOpener: Opener<Delegate> = {
    when: (value) => byDelegate.has(value),
    type: (delegate) => `Model<${byDelegate.get(delegate)?.name}>`,
    query: (delegate) => byDelegate.get(delegate)?.findMany(),
  };
  return [clientOpener, modelOpener, promiseOpener(models, unwrap)];
}

function propertyName(modelName: string): string {
  return modelName.charAt(0).toLowerCase() + modelName.slice(1);
}

function modelsOf(client: Client): Map<string, PrismaModel> {
  const schemas = readSchema(client._runtimeDataModel.models, client._engineConfig.inlineSchema);
  const models = new Map<string, PrismaModel>();
  for (const [name, schema] of schemas) {
    const delegate = Reflect.get(client, propertyName(name)) as Delegate;
    models.set(name, new PrismaModel(name, delegate, schema, models));
  }
  return models;
}
