import { InputError } from '#core/errors.js';
import type { Query, Relation } from '../../openers/opener.js';
import { type Model, rememberModel } from '../models.js';
import { type Fields, keyValues, kindOf, EMPTY_PAGE, pagedQuery, pageOfOne } from '../queries.js';
import { runVariant } from './running.js';
import { boundsOf, entityKind, fieldOf, orderingColumns, variantOf } from './tables.js';
import type { Column, FindConfig, RelationalQuery, TableRelation } from './types.js';

/** Runs variants of a `findMany` or `findFirst`. Drizzle always makes one statement of it. */
export function relationalQuery(query: RelationalQuery): Query {
  async function run(variant: RelationalQuery): Promise<unknown> {
    return rememberModel(await runVariant(variant, (each) => each.execute()), modelOf(query));
  }
  if ((query.queryMode ?? query.mode) === 'first') {
    return { many: false, load: async () => ({ ...pageOfOne(await run(query)), queries: 1 }) };
  }
  const own = query.config === true ? {} : query.config;
  return pagedQuery(async (range) => {
    const orderBy = (...helpers: unknown[]) => [
      ...ownOrder(own, helpers),
      ...orderingColumns(query.table),
    ];
    const items = await run(variantOf(query, { config: { ...own, ...range, orderBy } }));
    return { items: items as object[], queries: 1 };
  }, boundsOf(own));
}

function ownOrder({ orderBy = [] }: FindConfig, helpers: unknown[]): unknown[] {
  if (typeof orderBy !== 'function') return [orderBy].flat();
  return [(orderBy as (...helpers: unknown[]) => unknown)(...helpers)].flat();
}

/** The model of a query's records. Their relations use its session, and so its transaction. */
export function modelOf(query: RelationalQuery): Model {
  const { tsName, relations } = query.tableConfig;
  return {
    name: tsName,
    relations: (record) =>
      Object.entries(relations).map(([name, relation]) =>
        relationOf(query, record, name, relation),
      ),
    nested(field) {
      const relation = Object.hasOwn(relations, field) ? relations[field] : undefined;
      return relation && modelOf(findAll(query, relation.referencedTable));
    },
  };
}

/** A query for all of another table, on the same session. */
function findAll(query: RelationalQuery, table: object): RelationalQuery {
  const tableConfig = Object.values(query.schema).find(
    ({ tsName }) => query.fullSchema[tsName] === table,
  );
  if (!tableConfig) throw new InputError('The related table is not in the schema given to Drizzle');
  const mode = query.queryMode ? { queryMode: 'many' } : { mode: 'many' };
  return variantOf(query, { table, tableConfig, config: {}, ...mode });
}

function relationOf(
  query: RelationalQuery,
  record: Fields,
  name: string,
  relation: TableRelation,
): Relation {
  const many = entityKind(relation) === 'Many';
  // A `one` relation with fields may still be the referenced side.
  const { fields = [], references = [] } = relation.config ?? {};
  const isPrimary = (columns: Column[]) => columns.every(({ primary }) => primary);
  const holdsKey = fields.length > 0 && (!isPrimary(fields) || isPrimary(references));
  return {
    name,
    many,
    kind: kindOf(many, holdsKey),
    async load(request) {
      const target = findAll(query, relation.referencedTable);
      const [here, there] = joinColumns(name, relation, target);
      const values = keyValues(record, here.map(fieldOf));
      if (!values) return EMPTY_PAGE;
      const where: FindConfig['where'] = (columns, { and, eq }) =>
        and(...there.map((column, index) => eq(columns[fieldOf(column)], values[index])));
      return relationalQuery(variantOf(target, { config: { where } })).load(request);
    },
  };
}

/** The matching columns of this table and of the target. Only one end of a relation names them. */
function joinColumns(
  name: string,
  relation: TableRelation,
  target: RelationalQuery,
): [Column[], Column[]] {
  const { fields, references } = relation.config ?? {};
  if (fields && references) return [fields, references];

  const otherEnds = Object.values(target.tableConfig.relations).filter(
    (other) =>
      other.config?.fields &&
      other.referencedTable === relation.sourceTable &&
      other.relationName === relation.relationName,
  );
  const other = otherEnds.length === 1 ? otherEnds[0]?.config : undefined;
  if (other?.fields && other.references) return [other.references, other.fields];
  throw new InputError(
    `No single relation of ${target.tableConfig.tsName} is the other end of ${name}`,
  );
}
