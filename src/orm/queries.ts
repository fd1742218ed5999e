import { InputError } from '../support/errors.js';
import type { Page, Query, Relation } from '../values/opener.js';

/** A stretch of a query's result. */
export interface Range {
  offset: number;
  limit: number;
}

/** The offset and limit that a query already has. */
export interface Bounds {
  offset?: number | undefined;
  limit?: number | undefined;
}

export type Fields = Record<string, unknown>;

/** The answer where no query was needed to know that there is nothing. */
export const NOTHING: Page = { items: [], queries: 0 };

/** The page of a query that gives one value or none. */
export function pageOfOne(value: unknown): Page {
  return { items: value === null || value === undefined ? [] : [value] };
}

/** A query of one value or none. */
export function single(fetch: () => PromiseLike<unknown>): Query {
  return { many: false, load: async () => pageOfOne(await fetch()) };
}

/** A query that the database pages, inside the bounds it has. `fetch` must order it fully. */
export function paged(fetch: (range: Range) => Promise<Page>, bounds: Bounds = {}): Query {
  return {
    many: true,
    load(request) {
      const limit = Math.min(request.limit, (bounds.limit ?? Infinity) - request.offset);
      // Several ORMs take a limit of 0 for no limit.
      if (limit <= 0) return NOTHING;
      return fetch({ offset: (bounds.offset ?? 0) + request.offset, limit });
    },
  };
}

/**
 * A query that cannot be given a full order, such as a grouped one. Separate runs might repeat or
 * skip rows, so it runs once, for its first page, and the other pages are cut from that result.
 */
export function fetchedOnce(fetch: () => Promise<Page>): Query {
  let all: readonly unknown[] | undefined;
  return {
    many: true,
    async load({ offset, limit }) {
      const page = all && offset > 0 ? { items: all, queries: 0 } : await fetch();
      all = page.items;
      return { ...page, items: all.slice(offset, offset + limit) };
    },
  };
}

/** A relation's kind, from whether it is a list and whether this side holds the foreign key. */
export function kindOf(many: boolean, holdsKey: boolean): Relation['kind'] {
  if (many) return 'has many';
  return holdsKey ? 'belongs to' : 'has one';
}

/** The values that tie a record to a relation, or `undefined` if one is null and ties to nothing. */
export function keyValues(record: Fields, names: readonly string[]): unknown[] | undefined {
  const missing = names.find((name) => record[name] === undefined);
  // To most ORMs an undefined value is no condition, which would show other records' rows.
  if (missing !== undefined) throw missingColumn(missing);
  const values = names.map((name) => record[name]);
  return values.includes(null) ? undefined : values;
}

export function missingColumn(name: string): InputError {
  return new InputError(`The record has no ${name}: it is unsaved, or was selected without it`);
}

/** A `select` can hide a write in its `with` clause, and opening a row must not write. */
export function refuseWrites(sql: string): void {
  if (/\bas\s*(not\s+)?(materialized\s*)?\(\s*(insert|update|delete|merge)\b/i.test(sql)) {
    throw new InputError('Not run: this query writes to the database');
  }
}
