// The parts of TypeORM that the adapter uses.
import { isObject, ownData } from '../../reflect.js';
import type { Fields } from '../queries.js';

export interface ColumnMetadata {
  propertyPath: string;
  databaseName: string;
  /** True for a foreign key that the entity has no property for. */
  isVirtual: boolean;
  isSelect: boolean;
  getEntityValue(entity: object): unknown;
}

export interface JoinColumn extends ColumnMetadata {
  referencedColumn: ColumnMetadata;
}

export interface EntityMetadata {
  name: string;
  /** Its class, or its name if it has none. */
  target: unknown;
  isJunction: boolean;
  columns: ColumnMetadata[];
  primaryColumns: ColumnMetadata[];
  relations: RelationMetadata[];
  /** The properties marked `@RelationId`. */
  relationIds: { propertyName: string; relation: RelationMetadata }[];
  findColumnWithPropertyPath(path: string): object | undefined;
}

export interface RelationMetadata {
  propertyPath: string;
  relationType: string;
  isOwning: boolean;
  isLazy: boolean;
  joinColumns: JoinColumn[];
  inverseJoinColumns: JoinColumn[];
  inverseRelation?: RelationMetadata;
  entityMetadata: EntityMetadata;
  inverseEntityMetadata: EntityMetadata;
}

export interface DataSource {
  options: { type: string };
  driver: { preparePersistentValue(value: unknown, column: ColumnMetadata): unknown };
  entityMetadatasMap: Map<unknown, EntityMetadata>;
  relationLoader: {
    load(
      relation: RelationMetadata,
      entity: object,
      runner: undefined,
      builder: SelectBuilder,
    ): Promise<object[]>;
  };
  createQueryBuilder(target: unknown, alias: string, runner?: QueryRunner): SelectBuilder;
}

export function isDataSource(value: unknown): value is DataSource {
  return isObject(value) && ownData(value, '@instanceof') === Symbol.for('DataSource');
}

export interface QueryRunner {
  isReleased: boolean;
  isTransactionActive: boolean;
  query(...parameters: unknown[]): Promise<unknown>;
  release(): Promise<void>;
}

export interface Selection {
  selection: string;
  aliasName?: string;
}

export interface Alias {
  name: string;
  hasMetadata: boolean;
  metadata: EntityMetadata;
}

export interface SelectBuilder {
  /** Its name since TypeORM 1. */
  dataSource?: DataSource;
  connection: DataSource;
  queryRunner?: QueryRunner;
  alias: string;
  findOptions: object;
  relationMetadatas: RelationMetadata[];
  expressionMap: {
    mainAlias?: Alias;
    aliases: Alias[];
    selects: Selection[];
    joinAttributes: unknown[];
    groupBys: unknown[];
    selectDistinct: boolean;
    selectDistinctOn: unknown[];
    allOrderBys: Record<string, unknown>;
    orderBys: Record<string, unknown>;
    offset?: number | undefined;
    limit?: number | undefined;
    skip?: number | undefined;
    take?: number | undefined;
  };
  clone(): SelectBuilder;
  escape(name: string): string;
  select(selections: string[]): unknown;
  addSelect(selection: string, aliasName: string): unknown;
  andWhere(condition: string, parameters: Fields): unknown;
  withDeleted(): unknown;
  setFindOptions(options: object): unknown;
  buildEscapedEntityColumnSelects(alias: string, entity: EntityMetadata): Selection[];
  obtainQueryRunner(): QueryRunner;
  getQuery(): string;
  getMany(): Promise<object[]>;
  getRawMany(): Promise<Fields[]>;
  getRawAndEntities(): Promise<{ entities: Fields[]; raw: Fields[] }>;
}

/** What the decorators record, before any data source has read it. */
export interface DecoratorStorage {
  tables: { target: unknown }[];
  relations: { target: unknown; propertyName: string; relationType: string }[];
  joinColumns: { target: unknown; propertyName: string }[];
}
