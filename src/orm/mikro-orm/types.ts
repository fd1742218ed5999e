/** The parts of MikroORM that the adapter uses. */

import type { Fields } from '../queries.js';

export interface Meta {
  className: string;
  embeddable?: boolean;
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

export interface Collection {
  owner: Entity;
  items: Set<Entity>;
  initialized: boolean;
  matching(options: object): Promise<Entity[]>;
}

export interface EntityManager {
  fork(options: object): EntityManager;
  getTransactionContext(): unknown;
  find(name: string, where: unknown, options: object): Promise<Entity[]>;
  findOne(name: string, where: unknown, options: object): Promise<Entity | null>;
}

export interface QueryBuilder {
  em?: EntityManager;
  type?: string;
  flags: Set<string>;
  finalized: boolean;
  _mainAlias?: { entityName: string; metadata?: Meta };
  _fields?: unknown[];
  _joins: object;
  _groupBy: unknown[];
  _orderBy: unknown[];
  _distinctOn?: unknown;
  _limit?: number;
  _offset?: number;
  clone(): QueryBuilder;
  orderBy(order: object[]): unknown;
  execute(): Promise<object[]>;
  getCount(): Promise<number>;
  getResultList(): Promise<Entity[]>;
}
