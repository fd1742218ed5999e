/** The parts of TypeORM that the adapter uses. */

export interface EntityMetadata {
  name: string;
  target: unknown;
  primaryColumns: { propertyPath: string; getEntityValue(entity: object): unknown }[];
  relations: RelationMetadata[];
  findColumnWithPropertyPath(path: string): object | undefined;
}

export interface RelationMetadata {
  propertyPath: string;
  relationType: string;
  isOwning: boolean;
  entityMetadata: EntityMetadata;
  inverseEntityMetadata: EntityMetadata;
}

export interface DataSource {
  entityMetadatasMap: Map<unknown, EntityMetadata>;
  relationLoader: {
    load(
      relation: RelationMetadata,
      entity: object,
      runner: undefined,
      builder: SelectBuilder,
    ): Promise<object[]>;
  };
  createQueryBuilder(target: unknown, alias: string): SelectBuilder;
}

export interface QueryRunner {
  query(...parameters: unknown[]): Promise<unknown>;
  release(): Promise<void>;
}

export interface SelectBuilder {
  /** Its name since TypeORM 1. */
  dataSource?: DataSource;
  connection: DataSource;
  queryRunner?: QueryRunner;
  expressionMap: {
    mainAlias?: { name: string; hasMetadata: boolean; metadata: EntityMetadata };
    selects: { selection: string; aliasName?: string }[];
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
  obtainQueryRunner(): QueryRunner;
  getQuery(): string;
  getMany(): Promise<object[]>;
  getRawMany(): Promise<object[]>;
}

/** What the decorators record, before any data source has read it. */
export interface DecoratorStorage {
  tables: { target: unknown }[];
  relations: { target: unknown; propertyName: string; relationType: string }[];
  joinColumns: { target: unknown; propertyName: string }[];
}
