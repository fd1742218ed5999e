import { InputError } from '#core/errors.js';
import type { OrmQuery } from '../../openers/queries.js';
import type { OrmRelation } from '../../openers/relations.js';
import { type Model, rememberModel } from '../models.js';
import {
  EMPTY_PAGE,
  type Fields,
  keyValues,
  kindOf,
  missingColumn,
  pagedQuery,
  wholeQuery,
} from '../queries.js';
import { findMany } from './running.js';
import { type ModelSchema, readSchema, type RelationField } from './schema.js';
import type { Client, FindArguments } from './types.js';
import { cached } from '#core/cached.js';

type PrismaModels = ReadonlyMap<string, PrismaModel>;

const schemasByDataModel = new WeakMap<object, ReadonlyMap<string, ModelSchema>>();
const modelsByClient = new WeakMap<object, PrismaModels>();

export function modelsOf(client: Client): PrismaModels {
  return cached(modelsByClient, client, () => {
    const { _runtimeDataModel: dataModel, _engineConfig } = client;
    const read = () => readSchema(dataModel.models, _engineConfig.inlineSchema);
    const schemas = [...cached(schemasByDataModel, dataModel, read)];
    return new Map(schemas.map(([name, schema]) => [name, new PrismaModel(client, name, schema)]));
  });
}

/** The condition that each of `names` has its value. */
function equalTo(names: readonly string[], values: readonly unknown[]): Fields {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

/** One model of one client. */
export class PrismaModel implements Model {
  readonly name: string;
  readonly #client: Client;
  readonly #schema: ModelSchema;

  constructor(client: Client, name: string, schema: ModelSchema) {
    this.name = name;
    this.#client = client;
    this.#schema = schema;
  }

  nested(field: string): PrismaModel | undefined {
    const relation = this.#schema.relations.find(({ name }) => name === field);
    return relation && modelsOf(this.#client).get(relation.target);
  }

  relations(record: Fields): OrmRelation[] {
    return this.#schema.relations.flatMap((field) => this.#relation(record, field) ?? []);
  }

  findMany(query: FindArguments = {}): OrmQuery {
    const fetch = async (changes: FindArguments) => ({
      items: rememberModel(await findMany(this.#client, this.name, { ...query, ...changes }), this),
    });
    const { key } = this.#schema;
    if (key.length === 0 || !canPage(query)) return wholeQuery(() => fetch({}));
    const orderBy = [query.orderBy ?? [], key.map((name) => ({ [name]: 'asc' }))].flat();
    return pagedQuery(({ offset, limit }) => fetch({ orderBy, skip: offset, take: limit }), {
      offset: query.skip,
      limit: query.take,
    });
  }

  #relation(record: Fields, field: RelationField): OrmRelation | undefined {
    const target = this.nested(field.name);
    if (!target) return undefined;
    const back = target.#schema.relations.find(
      (other) =>
        other !== field && other.relationName === field.relationName && other.target === this.name,
    );
    if (!back) return undefined;
    return {
      name: field.name,
      many: field.isList,
      kind: kindOf(field.isList, field.foreignKey.length > 0),
      through: field.isList && back.isList,
      load: async (request) => {
        const where = this.#conditionFor(record, field, back);
        return where ? target.findMany({ where }).load(request) : EMPTY_PAGE;
      },
    };
  }

  /** The `where` for the related records, or `undefined` if a key is null and there are none. */
  #conditionFor(record: Fields, field: RelationField, back: RelationField): Fields | undefined {
    const [here, there] =
      field.foreignKey.length > 0
        ? [field.foreignKey, field.references]
        : [back.references, back.foreignKey];
    const missing = here.find((name) => record[name] === undefined);
    // MongoDB keeps a many-to-many relation in a list of keys, which no equality matches.
    const isManyToMany = field.isList && back.isList;
    if (!isManyToMany && missing === undefined) {
      const values = keyValues(record, here);
      return values && equalTo(there, values);
    }

    // Ask for the records whose end of the relation leads back to this record's row.
    const { key } = this.#schema;
    const hasKey = key.length > 0 && key.every((name) => record[name] !== undefined);
    if (!hasKey && missing !== undefined) throw missingColumn(missing);
    if (key.length === 0) throw new InputError(`${this.name} has no unique key`);
    const values = keyValues(record, key);
    return values && { [back.name]: { [back.isList ? 'some' : 'is']: equalTo(key, values) } };
  }
}

/** Prisma applies `distinct` after fetching, and a negative `take` counts from the end. */
export function canPage({ distinct, take = 0 }: FindArguments): boolean {
  return !distinct && take >= 0;
}
