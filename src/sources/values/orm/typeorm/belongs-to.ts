// Follows the foreign key that a record holds in memory. TypeORM's own loader joins the stored row,
// which is missing for an unsaved, deleted or uncommitted record, and stale for an edited one.
import type { Page } from '../../openers/opener.js';
import { isObject, ownData } from '../../reflect.js';
import { EMPTY_PAGE, type Fields, missingColumn } from '../queries.js';
import { builderFor, columnSql, type Origin, runBuilder } from './running.js';
import type { ColumnMetadata, RelationMetadata, SelectBuilder } from './types.js';

/** The values of a foreign key's columns, as the database takes them. */
type Key = readonly unknown[];

/** Reads a path such as `address.city` without getters, since a lazy relation's would query. */
function valueAt(record: object, path: string): unknown {
  const step = (holder: unknown, name: string) =>
    isObject(holder) ? ownData(holder, name) : undefined;
  return path.split('.').reduce(step, record);
}

/** What the relation's own property holds: an entity, a bare key, `null` or nothing. */
function heldOwner(record: object, { propertyPath, isLazy }: RelationMetadata): unknown {
  return valueAt(record, isLazy ? propertyPath.replace(/[^.]+$/, '__$&__') : propertyPath);
}

function toKey({ source }: Origin, relation: RelationMetadata, values: Key): Key | undefined {
  if (values.includes(undefined)) return undefined;
  return relation.joinColumns.map(({ referencedColumn }, index) =>
    source.driver.preparePersistentValue(values[index], referencedColumn),
  );
}

/** The key in a property such as `authorId`. */
function valuesInColumns(record: object, relation: RelationMetadata): Key {
  return relation.joinColumns.map(({ isVirtual, propertyPath }) => {
    const isOwnProperty = !isVirtual && propertyPath !== relation.propertyPath;
    return isOwnProperty ? valueAt(record, propertyPath) : undefined;
  });
}

/** The key in a property such as `author`, or else in a `@RelationId`. */
function valuesInOwner(record: object, relation: RelationMetadata): Key {
  const relationId = relation.entityMetadata.relationIds.find((each) => each.relation === relation);
  let owner = heldOwner(record, relation);
  if (owner === undefined && relationId) owner = ownData(record, relationId.propertyName);
  return relation.joinColumns.map(({ referencedColumn }) =>
    isObject(owner) ? referencedColumn.getEntityValue(owner) : owner,
  );
}

/** Whether the owner has no key yet. */
function isUnsaved(owner: unknown, relation: RelationMetadata): boolean {
  const referenced = relation.joinColumns.map(({ referencedColumn }) => referencedColumn);
  const keys = [...relation.inverseEntityMetadata.primaryColumns, ...referenced];
  return isObject(owner) && keys.every((column) => column.getEntityValue(owner) === undefined);
}

function requireEqual(builder: SelectBuilder, columns: readonly ColumnMetadata[], key: Key): void {
  for (const [index, column] of columns.entries()) {
    const parameter = `key${index}`;
    builder.andWhere(`${columnSql(builder, column)} = :${parameter}`, { [parameter]: key[index] });
  }
}

function isSameKey(one: Key, other: Key): boolean {
  return one.every((value, index) => String(value) === String(other[index]));
}

export async function fetchOwner(
  origin: Origin,
  record: object,
  relation: RelationMetadata,
): Promise<Page> {
  let queries = 0;

  async function read(builder: SelectBuilder, method: 'getMany' | 'getRawMany') {
    const page = await runBuilder(builder, () => builder[method]());
    queries += page.queries ?? 0;
    return page.items;
  }

  /** The foreign key in the record's row, if it has a row. */
  async function storedKey(): Promise<Key | undefined> {
    const { entityMetadata: entity, joinColumns } = relation;
    const primaryKey = entity.primaryColumns.map((column) =>
      origin.source.driver.preparePersistentValue(column.getEntityValue(record), column),
    );
    if (primaryKey.length === 0 || primaryKey.includes(undefined)) return undefined;
    const builder = builderFor(origin, entity);
    builder.withDeleted();
    builder.select([]);
    for (const column of joinColumns) {
      builder.addSelect(columnSql(builder, column), column.databaseName);
    }
    requireEqual(builder, entity.primaryColumns, primaryKey);
    const [row] = (await read(builder, 'getRawMany')) as Fields[];
    return row && joinColumns.map(({ databaseName }) => row[databaseName]);
  }

  async function currentKey(): Promise<Key> {
    const inColumns = toKey(origin, relation, valuesInColumns(record, relation));
    const inOwner = toKey(origin, relation, valuesInOwner(record, relation));
    if (inColumns && inOwner && !isSameKey(inColumns, inOwner)) {
      // One of the two was edited: the one that differs from the stored row.
      const stored = await storedKey();
      return stored && isSameKey(stored, inColumns) ? inOwner : inColumns;
    }
    const key = inColumns ?? inOwner ?? (await storedKey());
    if (key) return key;
    const declared = relation.joinColumns.find(({ isVirtual }) => !isVirtual);
    throw missingColumn((declared ?? relation).propertyPath);
  }

  const owner = heldOwner(record, relation);
  if (isUnsaved(owner, relation)) return { ...EMPTY_PAGE, items: [owner] };
  const key = await currentKey();
  if (key.includes(null)) return { items: [], queries };
  const builder = builderFor(origin, relation.inverseEntityMetadata);
  // This joins the eager relations.
  builder.setFindOptions({});
  const referenced = relation.joinColumns.map(({ referencedColumn }) => referencedColumn);
  requireEqual(builder, referenced, key);
  const items = await read(builder, 'getMany');
  return { items, queries };
}
