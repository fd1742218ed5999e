// The parts of MikroORM that the adapter uses.

import type { Fields } from '../queries.js';

export interface Meta {
  className: string;
  class: object;
  tableName: string;
  /** Since version 7: the columns other than the primary key that relations point to. */
  root: { targetKeys?: string[] };
  orderBy?: object | object[];
  primaryKeys: string[];
  props: Property[];
  relations: Property[];
}

export interface Property {
  name: string;
  kind: string;
  owner?: boolean;
  mappedBy: string;
  targetMeta: Meta;
  /** The property of the target that the foreign key holds, if not its primary key. */
  targetKey?: string;
  /** Whether the class computes it in a getter. */
  getter?: boolean;
  getterName?: string;
  fieldNames: string[];
  /** Since version 7: whether it may point to one of several classes, which the map lists. */
  polymorphic?: boolean;
  discriminatorMap?: Record<string, abstract new () => object>;
  where?: object;
  orderBy?: object | object[];
  fixedOrder?: boolean;
}

/** The state that MikroORM keeps beside an entity. */
export interface EntityState {
  __initialized: boolean;
  __data: Fields;
  __em?: EntityManager;
  __schema?: string;
  hasPrimaryKey(): boolean;
  getPrimaryKey(): unknown;
}

export interface Entity {
  __meta: Meta;
  /** A getter that makes the state on first use, so drawing must not read it. */
  __helper: EntityState;
}

/** What a lazy column with `ref` holds. */
export interface ScalarReference {
  unwrap(): unknown;
}

export interface Collection {
  owner: Entity;
  isInitialized(): boolean;
  getItems(checksLoaded: false): Entity[];
  matching(options: object): Promise<Entity[]>;
}

export interface EntityManager {
  fork(options: object): EntityManager;
  getTransactionContext(): object | undefined;
  getPlatform(): { getDefaultSchemaName(): string | undefined };
  getConnection(): {
    execute(sql: string, parameters: [], method: 'run', transaction: object): Promise<unknown>;
  };
  find(entity: object, where: unknown, options: object): Promise<Entity[]>;
  findOne(entity: object, where: unknown, options: object): Promise<Entity | null>;
}

/** A builder's state, under the names of version 7. */
export interface BuilderState {
  type?: string;
  flags: Set<string>;
  finalized: boolean;
  /** The entity's description is `metadata` in version 6. */
  mainAlias?: { meta?: Meta; metadata?: Meta };
  fields?: unknown[];
  joins: object;
  groupBy: unknown[];
  orderBy: unknown[];
  distinctOn?: unknown;
  unionQuery?: unknown;
  limit?: number;
  offset?: number;
  /** The SQL of a builder that has run, which a copy in version 6 would send as it is. */
  query?: unknown;
  cache?: unknown;
  lockMode?: unknown;
  lockTables?: unknown;
}

export interface QueryBuilder {
  em?: EntityManager;
  /** Its transaction. */
  context?: object;
  /** Since version 7. */
  state?: BuilderState;
  clone(): QueryBuilder;
  orderBy(order: object[]): unknown;
  getQuery(): string;
  execute(...options: unknown[]): Promise<Fields[]>;
  getCount(): Promise<number>;
  getResultList(): Promise<Entity[]>;
}
