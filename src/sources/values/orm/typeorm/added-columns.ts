// The values of `addSelect`, which TypeORM leaves out of entities.
import { isDeepStrictEqual } from 'node:util';
import type { Fields } from '../queries.js';
import { columnSql } from './running.js';
import type { EntityMetadata, SelectBuilder, Selection } from './types.js';
import { cached } from '#core/cached.js';

/** Whether this selection ends up in an entity: a whole alias, or a column under its own name. */
function fillsEntity({ expressionMap }: SelectBuilder, { selection, aliasName }: Selection) {
  if (aliasName !== undefined) return false;
  return expressionMap.aliases.some(({ name, hasMetadata, metadata }) => {
    if (!hasMetadata) return false;
    if (selection === name) return true;
    const path = selection.startsWith(`${name}.`) ? selection.slice(name.length + 1) : '';
    return metadata.findColumnWithPropertyPath(path) !== undefined;
  });
}

/** The aliases that TypeORM generated for the columns of entities. */
function entityColumnNames(builder: SelectBuilder): Set<string | undefined> {
  const { aliases, selects } = builder.expressionMap;
  const columns = aliases
    .filter(({ hasMetadata }) => hasMetadata)
    .flatMap(({ name, metadata }) => builder.buildEscapedEntityColumnSelects(name, metadata));
  const names = new Set(columns.map(({ aliasName }) => aliasName));
  for (const { aliasName } of selects) names.delete(aliasName);
  return names;
}

/** The raw rows of each entity, in the entities' order. A join gives several for one. */
function groupRows(rows: readonly Fields[], keyNames: readonly string[]): Fields[][] {
  const groups = new Map<unknown, Fields[]>();
  for (const row of rows) {
    const keyParts = keyNames.map((name) => row[name]);
    const key = keyNames.length > 0 ? JSON.stringify(keyParts, bigIntAsText) : row;
    cached(groups, key, () => []).push(row);
  }
  return [...groups.values()];
}

function bigIntAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

/** A column's value, or the list of its values if the joined rows disagree. */
function valueIn(rows: readonly Fields[], name: string): unknown {
  const values = rows.map((row) => row[name]);
  return values.every((value) => isDeepStrictEqual(value, values[0])) ? values[0] : values;
}

/** Runs scry's clone of the builder, and returns its entities with every value that it selects. */
export async function entitiesWithAddedColumns(
  builder: SelectBuilder,
  entity: EntityMetadata,
): Promise<object[]> {
  const { selects } = builder.expressionMap;
  if (selects.every((each) => fillsEntity(builder, each))) return builder.getMany();

  const keyNames = entity.primaryColumns.map((_, index) => `scry_key_${index}`);
  for (const [index, column] of entity.primaryColumns.entries()) {
    builder.addSelect(columnSql(builder, column), keyNames[index]!);
  }
  const { entities, raw } = await builder.getRawAndEntities();
  const skipped = new Set([...entityColumnNames(builder), ...keyNames]);
  const added = Object.keys(raw[0] ?? {}).filter((name) => !skipped.has(name));
  const groups = groupRows(raw, keyNames);
  for (const [index, record] of entities.entries()) {
    for (const name of added) {
      const isTaken = record[name] !== undefined;
      record[isTaken ? `${name} (selected)` : name] = valueIn(groups[index] ?? [], name);
    }
  }
  return entities;
}
