import { InputError } from '../../support/errors.js';
import type { Query, Relation } from '../../values/opener.js';
import { type PlainModel, remember } from '../plain-records.js';
import { fetchedOnce, type Fields, keyValues, kindOf, NOTHING, paged } from '../queries.js';
import type { ModelSchema, RelationField } from './schema.js';

export interface FindArguments {
  where?: object;
  select?: Fields;
  orderBy?: object | object[];
  distinct?: unknown;
  skip?: number;
  take?: number;
}

/** What `prisma.user` is. */
export interface Delegate {
  findMany(query: FindArguments): PromiseLike<object[]>;
}

/** One model of a client. */
export class PrismaModel implements PlainModel {
  constructor(
    readonly name: string,
    readonly delegate: Delegate,
    private readonly schema: ModelSchema,
    private readonly models: ReadonlyMap<string, PrismaModel>,
  ) {}

  nested(field: string): PrismaModel | undefined {
    const relation = this.schema.relations.find(({ name }) => name === field);
    return relation && this.models.get(relation.target);
  }

  relations(record: Fields): Relation[] {
    return this.schema.relations.flatMap((field) => this.relation(record, field) ?? []);
  }

  findMany(query: FindArguments = {}): Query {
    const fetch = async (changes: FindArguments) => ({
      items: remember(await this.delegate.findMany({ ...query, ...changes }), this),
    });
    // Prisma applies `distinct` after fetching, and a negative `take` counts from the end.
    const { key } = this.schema;
    if (key.length === 0 || query.distinct || (query.take ?? 0) < 0) {
      return fetchedOnce(() => fetch({}));
    }
    const orderBy = [query.orderBy ?? [], key.map((name) => ({ [name]: 'asc' }))].flat();
    return paged(({ offset, limit }) => fetch({ orderBy, skip: offset, take: limit }), {
      offset: query.skip,
      limit: query.take,
    });
  }

  /** Asks the other model for the records whose end of the relation leads back to this record. */
  private relation(record: Fields, field: RelationField): Relation | undefined {
    const target = this.models.get(field.target);
    const back = target?.schema.relations.find(
      (other) =>
        other !== field && other.relationName === field.relationName && other.target === this.name,
    );
    if (!target || !back) return undefined;
    return {
      name: field.name,
      many: field.isList,
      kind: kindOf(field.isList, field.holdsKey),
      through: field.isList && back.isList,
      load: async (request) => {
        const { key } = this.schema;
        if (key.length === 0) throw new InputError(`${this.name} has no unique key`);
        if (!keyValues(record, key)) return NOTHING;
        const self = Object.fromEntries(key.map((name) => [name, record[name]]));
        const where = { [back.name]: back.isList ? { some: self } : { is: self } };
        return target.findMany({ where }).load(request);
      },
    };
  }
}
