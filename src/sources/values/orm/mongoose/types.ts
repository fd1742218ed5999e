// The parts of Mongoose that the adapter uses.

import type { Fields } from '../queries.js';

/** An option that may be worked out for each document. */
export type PerDocument<Value> = Value | ((this: Document, document: Document) => Value);

export interface ReferenceOptions {
  ref?: PerDocument<string | Model>;
  refPath?: PerDocument<string>;
}

export interface VirtualOptions extends ReferenceOptions {
  localField: PerDocument<string | string[]>;
  foreignField: PerDocument<string | string[]>;
  justOne?: boolean;
  count?: boolean;
  match?: PerDocument<object>;
  limit?: number;
  perDocumentLimit?: number;
  options?: { sort?: unknown; skip?: number; limit?: number };
}

export interface SchemaType {
  instance: string;
  options: ReferenceOptions;
  /** The type of an array's elements. Before Mongoose 9 it is `caster`. */
  embeddedSchemaType?: SchemaType;
  caster?: SchemaType;
}

export interface Schema {
  paths: Record<string, SchemaType>;
  nested: Record<string, boolean>;
  virtuals: Record<string, { options?: VirtualOptions; getters: unknown[] }>;
  options: Partial<Record<'toJSON' | 'toObject', { virtuals?: unknown; getters?: boolean }>>;
}

export interface Session {
  inTransaction(): boolean;
}

export interface Model {
  modelName?: string;
  base: { trusted(condition: object): object };
  db: { model(name: string): Model };
  find(filter: object): MongooseQuery;
}

export interface Document {
  constructor: Model;
  $__schema: Schema;
  _doc: Fields;
  _id?: unknown;
  $$populatedVirtuals?: Fields;
  $session(): Session | null | undefined;
  ownerDocument(): Document;
  isSelected(path: string): boolean;
  populated(path: string): unknown;
  get(path: string, type?: null, options?: { getters: boolean }): unknown;
}

export interface MongooseQuery {
  op?: string;
  model?: Model;
  options: { sort?: Fields; skip?: number; limit?: number; session?: Session | null };
  _conditions: Fields;
  clone(): MongooseQuery;
  setOptions(options: object): MongooseQuery;
  and(conditions: object[]): MongooseQuery;
  findOne(): MongooseQuery;
  countDocuments(): MongooseQuery;
  exec(): Promise<unknown>;
}
