import type { Opener, Query } from '../../values/opener.js';
import { inheritsFrom, isObject, ownData } from '../../values/reflect.js';
import { fetchedOnce, paged, single } from '../queries.js';
import type { MongooseQuery } from './types.js';

const READS: readonly unknown[] = [
  'find',
  'findOne',
  'distinct',
  'countDocuments',
  'estimatedDocumentCount',
];

export const queryOpener: Opener<MongooseQuery> = {
  when: (value) =>
    READS.includes(ownData(value, 'op')) &&
    isObject(ownData(value, '_mongooseOptions')) &&
    inheritsFrom(value, 'Query'),
  type: (query) => `Query<${query.model?.modelName ?? 'document'}>`,
  preview: (query) => query.op ?? '',
  query: queryOf,
};

/** Runs copies of the query, since Mongoose lets each run only once. */
export function queryOf(query: MongooseQuery): Query {
  if (query.op !== 'find' && query.op !== 'distinct') return single(() => query.clone().exec());
  if (query.op === 'distinct' || hasInherentOrder(query)) {
    return fetchedOnce(async () => ({ items: (await query.clone().exec()) as unknown[] }));
  }
  const { skip, limit: ownLimit } = query.options;
  return paged(
    async ({ offset, limit }) => {
      const page = query.clone();
      const sort = { ...page.options.sort };
      sort._id ??= 1;
      page.options = { ...page.options, sort, skip: offset, limit };
      return { items: (await page.exec()) as unknown[] };
    },
    // To MongoDB a limit of 0 is none, and a negative one counts as positive.
    { offset: skip, limit: ownLimit ? Math.abs(ownLimit) : undefined },
  );
}

/** Whether sorting by `_id` too would be refused, or would undo an order by distance. */
function hasInherentOrder({ options, _conditions }: MongooseQuery): boolean {
  const isByDistance = (condition: unknown) =>
    isObject(condition) &&
    Boolean(ownData(condition, '$near') ?? ownData(condition, '$nearSphere'));
  return options.sort?.$natural !== undefined || Object.values(_conditions).some(isByDistance);
}
