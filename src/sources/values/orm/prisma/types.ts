// The parts of Prisma that the adapter uses.
import type { Fields } from '../queries.js';

/** The client's own description of its models, which leaves out keys and which fields are lists. */
export type RuntimeModels = Record<
  string,
  { fields: { name: string; kind: string; type: string; relationName?: string }[] }
>;

export interface FindArguments {
  where?: object;
  select?: Fields;
  orderBy?: object | object[];
  distinct?: unknown;
  skip?: number;
  take?: number;
}

export interface PrismaPromise<Result = unknown> extends PromiseLike<Result> {
  /** Absent for raw SQL, which may write. */
  spec?: { action: string; model: string; args?: FindArguments };
  /** With `null` it runs afresh each time, outside any transaction. */
  requestTransaction(transaction: object | null): Promise<Result>;
}

/** What a promise calls when it is awaited. */
export type Request<Result = unknown> = (transaction: object | undefined) => PromiseLike<Result>;

/** What `prisma.user` is. */
export interface Delegate {
  findMany(query: FindArguments): PromiseLike<object[]>;
}

/** A client: plain, extended, or that of an interactive transaction. */
export interface Client {
  _runtimeDataModel: { models: RuntimeModels };
  _engineConfig: { inlineSchema: string };
  _activeProvider: string;
  /** The client without its extensions. */
  _originalClient: Client;
  _globalOmit?: Record<string, Fields | undefined>;
  _extensions: {
    getAllQueryCallbacks(property: string, action: string): unknown[];
    getAllComputedFields(model: string): Fields | undefined;
  };
  /** Makes a promise that gives the request this client's transaction. */
  _createPrismaPromise<Result>(request: Request<Result>): PrismaPromise<Result>;
  _request(request: object): Promise<object[]>;
  $executeRawUnsafe(sql: string): PrismaPromise;
}
