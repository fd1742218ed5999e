import type { OrmQuery } from '../../openers/queries.js';
import { inheritsFrom, isObject, ownData } from '../../reflect.js';
import type { OrmOpener } from '../adapter.js';
import { wholeQuery, pagedQuery, singleQuery } from '../queries.js';
import type { MongooseQuery, Session } from './types.js';

const READS: readonly unknown[] = [
  'find',
  'findOne',
  'distinct',
  'countDocuments',
  'estimatedDocumentCount',
];

export const queryOpener: OrmOpener<MongooseQuery> = {
  when: (value) =>
    READS.includes(ownData(value, 'op')) &&
    isObject(ownData(value, '_mongooseOptions')) &&
    inheritsFrom(value, 'Query'),
  type: (query) => `Query<${query.model?.modelName ?? 'document'}>`,
  preview: (query) => query.op ?? '',
  query: (query) => ({ ...queryOf(query), risk: () => riskIn(query.options.session) }),
};

/** MongoDB aborts a transaction at any error, and has no savepoints. */
export function riskIn(session: Session | null | undefined): string | undefined {
  return session?.inTransaction() ? 'a failure would abort its transaction' : undefined;
}

/** Runs copies of the query, since Mongoose lets each run only once. */
export function queryOf(query: MongooseQuery): OrmQuery {
  if (query.op !== 'find' && query.op !== 'distinct') {
    return singleQuery(() => query.clone().exec());
  }
  if (query.op === 'distinct' || hasInherentOrder(query)) {
    return wholeQuery(async () => ({ items: (await query.clone().exec()) as unknown[] }));
  }
  const { skip, limit: ownLimit } = query.options;
  return pagedQuery(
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
