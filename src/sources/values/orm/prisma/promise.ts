// A query that has not been awaited. It runs on the client that made it, whatever the settings hold.
import type { OrmQuery } from '../../openers/queries.js';
import { unwrapProxies } from '../../inspector/proxies.js';
import { isObject } from '../../reflect.js';
import type { OrmOpener } from '../adapter.js';
import { isPrismaPromise } from './marks.js';
import { disconnectedModel, type Model, rememberModel } from '../models.js';
import { singleQuery, wholeQuery } from '../queries.js';
import { type PromiseOrigin, originOf } from './find-client.js';
import { canPage, modelsOf } from './model.js';
import { readOn, propertyName } from './running.js';
import type { Client, FindArguments, PrismaPromise } from './types.js';

type Spec = NonNullable<PrismaPromise['spec']>;

const RECORD_READS = /^find(Many|(First|Unique)(OrThrow)?)$/;
const SUMMARY_READS = /^(count|aggregate|groupBy)$/;

/** `findFirst` and `findUnique` give a proxy of the promise. */
function promiseOf(value: object): PrismaPromise {
  return (unwrapProxies(value) ?? value) as PrismaPromise;
}

export function promiseOpener(configured: Client | undefined): OrmOpener<object> {
  return {
    when: (value) => isPrismaPromise(promiseOf(value)),
    type(value) {
      const { spec } = promiseOf(value);
      return spec ? `Query<${spec.model}>` : 'PrismaPromise';
    },
    preview: (value) => promiseOf(value).spec?.action ?? '',
    children: () => ({}),
    query: (value) => queryOf(promiseOf(value), configured),
  };
}

function queryOf(promise: PrismaPromise, configured: Client | undefined): OrmQuery | undefined {
  const { spec } = promise;
  if (!spec || !(RECORD_READS.test(spec.action) || SUMMARY_READS.test(spec.action))) {
    return undefined;
  }
  const many = spec.action === 'findMany';
  // Finding the client is too slow for rendering, so it is done when the first page loads.
  let query: OrmQuery | undefined;
  return {
    many,
    isWhole: many && !canPage(spec.args ?? {}),
    load(request) {
      query ??= queryOnItsClient(promise, spec) ?? queryOnUnknownClient(promise, spec, configured);
      return query.load(request);
    },
  };
}

function queryOnItsClient(promise: PrismaPromise, spec: Spec): OrmQuery | undefined {
  const origin = originOf(promise);
  const model = origin && modelsOf(origin.client).get(spec.model);
  if (!origin || !model) return undefined;
  const { client, request } = origin;
  if (spec.action === 'findMany' && !hasQueryExtension(origin, spec)) {
    return model.findMany(spec.args);
  }
  // A new promise, since the program's would keep the result for its own `await`.
  const run = () => readOn(client, () => client._createPrismaPromise(request));
  return unchangedQuery(spec, model, run);
}

/** A query extension might change the `take` and `orderBy` that paging adds. */
function hasQueryExtension({ client }: PromiseOrigin, { model, action }: Spec): boolean {
  return client._extensions.getAllQueryCallbacks(propertyName(model), action).length > 0;
}

/** Without the inspector the promise still runs on its own client, but not in its transaction. */
function queryOnUnknownClient(promise: PrismaPromise, spec: Spec, configured?: Client): OrmQuery {
  const connected = configured && modelsOf(configured).get(spec.model);
  const model = connected ?? disconnectedModel(spec.model, 'prisma');
  const query = unchangedQuery(spec, model, () => promise.requestTransaction(null));
  return {
    ...query,
    load: async (request) => ({
      ...(await query.load(request)),
      remark: 'outside any transaction',
    }),
  };
}

/** The query as the program wrote it, in one piece. */
function unchangedQuery({ action, args }: Spec, model: Model, run: () => Promise<unknown>) {
  if (SUMMARY_READS.test(action)) return singleQuery(run);
  if (action === 'findMany') {
    return wholeQuery(async () => ({ items: rememberModel((await run()) as object[], model) }));
  }
  return singleQuery(async () => {
    const result = await run();
    return rememberModel(result, modelOfResult(result, model, args));
  });
}

/** `findFirst().author()` looks like a `findFirst` that selects `author`, but returns that. */
function modelOfResult(result: unknown, model: Model, args: unknown): Model | undefined {
  const select = isObject(args) ? (args as FindArguments).select : undefined;
  if (!isObject(result) || !select) return model;
  const record: unknown = Array.isArray(result) ? result[0] : result;
  if (!isObject(record)) return undefined;
  const followed = Object.keys(select).find((field) => select[field] && !(field in record));
  if (followed === undefined) return model;
  const target = model.nested(followed);
  return target && modelOfResult(result, target, select[followed]);
}
