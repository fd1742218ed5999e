import { isObject, ownData } from '../../reflect.js';
import { classOf } from '../adapter.js';
import type { Bounds } from '../queries.js';
import type { Column, Columns } from './types.js';

const ENTITY_KIND = Symbol.for('drizzle:entityKind');
const NAME = Symbol.for('drizzle:Name');
const COLUMNS = Symbol.for('drizzle:Columns');
const CONSTRAINTS = Symbol.for('drizzle:ExtraConfigBuilder');

const SORTABLE = ['string', 'number', 'bigint', 'boolean', 'date'];

/** The tag that Drizzle puts on each of its classes, or '' for any other value. */
export function entityKind(value: unknown): string {
  const target = isObject(value) ? classOf(value) : undefined;
  const kind = target && ownData(target, ENTITY_KIND);
  return typeof kind === 'string' ? kind : '';
}

/** `undefined` for a subquery, a view or raw SQL. */
export function tableName(table: object): string | undefined {
  return ownData(table, NAME) as string | undefined;
}

function columnsOf(table: object): Columns {
  return (ownData(table, COLUMNS) ?? {}) as Columns;
}

/** The property under which records hold this column. */
export function fieldOf(column: Column): string {
  const entries = Object.entries(columnsOf(column.table));
  return entries.find(([, { name }]) => name === column.name)?.[0] ?? column.name;
}

/** Columns that give a total order: the primary key, or else all sortable columns. */
export function orderingColumns(table: object): Column[] {
  const columns = Object.values(columnsOf(table));
  const composite = compositeKey(table);
  const key = columns.filter(({ name, primary }) => primary || composite.includes(name));
  return key.length > 0 ? key : columns.filter(({ dataType }) => SORTABLE.includes(dataType));
}

function compositeKey(table: object): string[] {
  const declare = ownData(table, CONSTRAINTS) as ((columns: unknown) => object) | undefined;
  const columns = ownData(table, Symbol.for('drizzle:ExtraConfigColumns'));
  const key = Object.values(declare?.(columns) ?? {}).find((constraint) =>
    entityKind(constraint).endsWith('PrimaryKeyBuilder'),
  ) as { columns: Column[] } | undefined;
  return key?.columns.map(({ name }) => name) ?? [];
}

/** A query's own offset and limit. SQLite takes a negative limit for none. */
export function boundsOf({ offset, limit }: { offset?: unknown; limit?: unknown }): Bounds {
  return {
    offset: typeof offset === 'number' ? offset : undefined,
    limit: typeof limit === 'number' && limit >= 0 ? limit : undefined,
  };
}

/** A changed copy of a query. Drizzle's own methods would change the original. */
export function variantOf<Query extends object>(query: Query, changes: Partial<Query>): Query {
  return Object.assign(Object.create(query) as Query, changes);
}
