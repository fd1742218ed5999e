// Lazy queries: rows that ask a database when they are opened.
import { wait, type Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import type { Key, Node } from '#core/tree/node.js';
import { amended, labelKey, noticeNode } from '#core/tree/nodes.js';
import type { Page, PageRequest, Query } from './opener.js';
import { listNode, PAGE_SIZE, PagedList } from '../contents/paging.js';
import type { Reader } from '../reader.js';
import { thrownNode } from '../thrown.js';

/** A page, with what scry's own ORM adapters can say beyond the public interface. */
export interface OrmPage extends Page {
  /** It holds the whole result, whatever the limit was. */
  isWhole?: boolean;
  /** Shown beside the result. */
  remark?: string;
}

/** A query, with what scry's own ORM adapters can say beyond the public interface. */
export interface OrmQuery extends Query {
  load(request: PageRequest): OrmPage | Promise<OrmPage>;
  /** It is known in advance to load its whole result at once. */
  isWhole?: boolean;
  /** Why running it now is risky, if it is. The user must then confirm. */
  risk?(): string | undefined;
  /** The cause of a failure in one line, if the error's own message is too long to show it. */
  causeOf?(thrown: unknown): string | undefined;
}

/** One run of a query: loads its pages, and adds up what they took. */
export class QueryRun {
  readonly #query: OrmQuery;
  #elapsedMs = 0;
  #queries: number | undefined;
  #lastPage: OrmPage | undefined;

  constructor(query: OrmQuery) {
    this.#query = query;
  }

  *load(offset: number, limit: number): Task<OrmPage> {
    const started = performance.now();
    yield { label: 'Querying', done: 0 };
    const page = yield* wait((signal) => this.#query.load({ offset, limit, signal }));
    this.#elapsedMs += performance.now() - started;
    if (page.queries !== undefined) this.#queries = (this.#queries ?? 0) + page.queries;
    this.#lastPage = page;
    return page;
  }

  describe(kind: string): string {
    const parts = [
      this.#lastPage?.isWhole && 'loaded whole',
      this.#lastPage?.remark,
      kind,
      `${Math.round(this.#elapsedMs)} ms`,
      this.#queries !== undefined && plural(this.#queries, 'query', 'queries'),
    ];
    return parts.filter(Boolean).join(' · ');
  }
}

interface QueryRow {
  readonly reader: Reader;
  readonly key: Key;
  readonly query: OrmQuery;
  /** A relation's kind, to show beside the result. */
  readonly kind: string;
}

/** Runs a query, and returns the node to show in its place. */
export function* runQuery(reader: Reader, key: Key, query: OrmQuery, kind = ''): Task<Node> {
  const row = { reader, key, query, kind };
  const risk = query.risk?.();
  if (risk === undefined) return yield* resultOf(row);
  return { ...noticeNode(key, `${risk}: open again to run it`), activate: () => resultOf(row) };
}

function* resultOf(row: QueryRow): Task<Node> {
  const { reader, key, query, kind } = row;
  const result = yield* query.many ? loadList(row) : loadOne(row);

  function* rerun(lazy?: Node): Task<Node> {
    const fresh = yield* lazy?.activate?.() ?? runQuery(reader, key, query, kind);
    // As many pages as before, so that the cursor keeps its row.
    const [before, list] = [result.children, fresh.children];
    if (before instanceof PagedList && list instanceof PagedList) {
      while (list.hasMore && list.items.length < before.items.length) yield* list.loadMore();
    }
    return fresh;
  }
  return amended(result, { rerun });
}

function* loadOne(row: QueryRow): Task<Node> {
  const { reader, key, query, kind } = row;
  const run = new QueryRun(query);
  try {
    const { items } = yield* run.load(0, 1);
    return reader.node(items[0] ?? null, key, { note: run.describe(kind) });
  } catch (thrown) {
    return failureNode(row, thrown, () => resultOf(row));
  }
}

function* loadList(row: QueryRow): Task<Node> {
  const run = new QueryRun(row.query);
  function* loadPage(items: unknown[]): Task<boolean> {
    const page = yield* run.load(items.length, PAGE_SIZE);
    for (const item of page.items) items.push(item);
    return !page.isWhole && page.items.length >= PAGE_SIZE;
  }
  const list = new PagedList(row.reader, loadPage, (thrown, retry) =>
    amended(failureNode(row, thrown, retry), { key: labelKey('error'), isMetadata: true }),
  );
  yield* list.loadMore();
  if (list.failure) return failureNode(row, list.failure.thrown, () => resultOf(row));
  return listNode(row.key, list, () => run.describe(row.kind));
}

function failureNode(row: QueryRow, thrown: unknown, retry: () => Task<Node>): Node {
  const error = thrownNode(row.reader, thrown, row.key);
  const cause = row.query.causeOf?.(thrown);
  const text = cause === undefined ? {} : { text: () => cause };
  return amended(error, { ...text, note: 'open to try again', activate: retry });
}
