// The pieces from which the adapters build their queries.
import { InputError } from '#core/errors.js';
import type { Page, Relation } from '../openers/opener.js';
import type { OrmPage, OrmQuery } from '../openers/queries.js';

/** A slice of a query's result. */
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

/** An empty result that needed no query. */
export const EMPTY_PAGE: Page = { items: [], queries: 0 };

export function pageOfOne(value: unknown): Page {
  return { items: value === null || value === undefined ? [] : [value] };
}

/** A query of one value or none. */
export function singleQuery(fetch: () => PromiseLike<unknown>): OrmQuery {
  return { many: false, load: async () => pageOfOne(await fetch()) };
}

/** A query that is paged within its own bounds. `fetch` must sort it in a total order. */
export function pagedQuery(fetch: (range: Range) => Promise<Page>, bounds: Bounds = {}): OrmQuery {
  return {
    many: true,
    load(request) {
      const limit = Math.min(request.limit, (bounds.limit ?? Infinity) - request.offset);
      // Several ORMs take a limit of 0 for no limit.
      if (limit <= 0) return EMPTY_PAGE;
      return fetch({ offset: (bounds.offset ?? 0) + request.offset, limit });
    },
  };
}

/** A query that loads all at once: without a total order, pages might repeat or skip rows. */
export function wholeQuery(fetch: () => Promise<OrmPage>): OrmQuery {
  return { many: true, isWhole: true, load: async () => ({ ...(await fetch()), isWhole: true }) };
}

/** A relation's kind, from whether it is a list and whether this side holds the foreign key. */
export function kindOf(many: boolean, holdsKey: boolean): Relation['kind'] {
  if (many) return 'has many';
  return holdsKey ? 'belongs to' : 'has one';
}

/** A record's key values for a relation, or `undefined` if one is null and so matches nothing. */
export function keyValues(record: Fields, names: readonly string[]): unknown[] | undefined {
  const missing = names.find((name) => record[name] === undefined);
  // Most ORMs ignore an undefined condition, which would show other records' rows.
  if (missing !== undefined) throw missingColumn(missing);
  const values = names.map((name) => record[name]);
  return values.includes(null) ? undefined : values;
}

export function missingColumn(name: string): InputError {
  return new InputError(`The record has no ${name}: it is unsaved, or was selected without it`);
}

/** Adds a computed field as a getter, so that it runs by itself only if it is pure. */
export function addComputedField(fields: Fields, name: string, get: () => unknown): void {
  Object.defineProperty(fields, name, { get, enumerable: true, configurable: true });
}
