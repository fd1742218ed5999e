import type { Opener, Query } from '../../values/opener.js';
import { isObject, ownData } from '../../values/reflect.js';
import { disconnectedModel, type PlainModel, remember } from '../plain-records.js';
import { fetchedOnce, single } from '../queries.js';
import type { FindArguments, PrismaModel } from './model.js';

interface PrismaPromise {
  /** Absent for raw SQL, which may write. */
  spec?: { action: string; model: string; args?: FindArguments };
  requestTransaction(transaction: null): Promise<unknown>;
}

const RECORD_READS = /^find(Many|(First|Unique)(OrThrow)?)$/;
const SUMMARY_READS = /^(count|aggregate|groupBy)$/;

/** Gives the object under any proxies without firing a trap, and any other object as it is. */
export type Unwrap = (value: object) => object | undefined;

export function promiseOpener(
  models: ReadonlyMap<string, PrismaModel>,
  unwrap: Unwrap = (value) => value,
): Opener<object> {
  const promiseOf = (value: object) => (unwrap(value) ?? value) as PrismaPromise;
  return {
    when: (value) => isPrismaPromise(promiseOf(value)),
    type(value) {
      const { spec } = promiseOf(value);
      return spec ? `Query<${spec.model}>` : 'PrismaPromise';
    },
    preview: (value) => promiseOf(value).spec?.action ?? '',
    children: () => ({}),
    query: (value) => queryOf(promiseOf(value), models),
  };
}

function isPrismaPromise(value: object): boolean {
  return (
    ownData(value, Symbol.toStringTag) === 'PrismaPromise' &&
    typeof ownData(value, 'requestTransaction') === 'function'
  );
}

function queryOf(
  promise: PrismaPromise,
  models: ReadonlyMap<string, PrismaModel>,
): Query | undefined {
  if (!promise.spec) return undefined;
  const { action, args, model: name } = promise.spec;
  // `then` would keep its result for the user's own `await`. This runs the query afresh.
  const run = () => promise.requestTransaction(null);
  if (SUMMARY_READS.test(action)) return single(run);
  if (!RECORD_READS.test(action)) return undefined;

  const connected = models.get(name);
  const model = connected ?? disconnectedModel(name, 'prisma');
  if (action === 'findMany') {
    const runWhole = async () => ({ items: remember((await run()) as object[], model) });
    return connected?.findMany(args) ?? fetchedOnce(runWhole);
  }
  return single(async () => {
    const result = await run();
    return remember(result, modelOfResult(result, model, args));
  });
}

/** `findFirst().author()` passes for a `findFirst` that selects `author`, but gives the author. */
function modelOfResult(result: unknown, model: PlainModel, args: unknown): PlainModel | undefined {
  const select = isObject(args) ? (args as FindArguments).select : undefined;
  if (!isObject(result) || !select) return model;
  const record: unknown = Array.isArray(result) ? result[0] : result;
  if (!isObject(record)) return undefined;
  const followed = Object.keys(select).find((field) => select[field] && !(field in record));
  if (followed === undefined) return model;
  const target = model.nested(followed);
  return target && modelOfResult(result, target, select[followed]);
}
