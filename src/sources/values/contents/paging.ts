import type { Task } from '#core/task.js';
import type { Children, Key, Node } from '#core/tree/node.js';
import { indexKey, labelKey, noticeNode, containerNode } from '#core/tree/nodes.js';
import type { Reader } from '../reader.js';
import { thrownNode } from '../thrown.js';

export const PAGE_SIZE = 100;

/** Appends the next page to `items`, and returns whether there may be more. */
export type PageLoader = (items: unknown[]) => Task<boolean>;

/** Makes the row of a page that failed. `retry` asks for that page again. */
type FailureRow = (thrown: unknown, retry: () => Task<Node>) => Node;

/** A list that is loaded a page at a time. Its last row loads the next page. */
export class PagedList implements Children {
  readonly items: unknown[] = [];
  readonly #reader: Reader;
  readonly #loadPage: PageLoader;
  readonly #failureRow: FailureRow;
  hasMore = true;
  /** Why the last page did not load, if it did not. */
  failure: { thrown: unknown } | undefined;

  constructor(reader: Reader, loadPage: PageLoader, failureRow: FailureRow) {
    this.#reader = reader;
    this.#loadPage = loadPage;
    this.#failureRow = failureRow;
  }

  get count(): number {
    return this.items.length + (this.hasMore || this.failure ? 1 : 0);
  }

  at(index: number): Node {
    if (index < this.items.length) return this.#reader.node(this.items[index], indexKey(index));
    const activate = () => this.#loadAt(index);
    if (this.failure) return this.#failureRow(this.failure.thrown, activate);
    if (!this.hasMore) return noticeNode(labelKey('…'), 'no more');
    return { ...noticeNode(labelKey('…'), 'more'), isMetadata: true, activate };
  }

  *#loadAt(index: number): Task<Node> {
    yield* this.loadMore();
    return this.at(index);
  }

  *loadMore(): Task {
    try {
      this.hasMore = yield* this.#loadPage(this.items);
      this.failure = undefined;
    } catch (thrown) {
      this.hasMore = false;
      this.failure = { thrown };
    }
  }
}

/** `remark` is called at each render, since it changes as pages load. */
export function listNode(key: Key, list: PagedList, remark?: () => string): Node {
  return {
    ...containerNode(key, 'array'),
    children: list,
    get size() {
      return list.items.length;
    },
    get note() {
      const isPartial = list.hasMore || list.failure !== undefined;
      return [isPartial && 'so far', remark?.()].filter(Boolean).join(' · ') || undefined;
    },
    value: () => [...list.items],
  };
}

/** Loads the first page of a source that cannot be retried, such as an iterator. */
export function* pagedNode(reader: Reader, key: Key, loadPage: PageLoader): Task<Node> {
  const errorRow = (thrown: unknown) => thrownNode(reader, thrown, labelKey('error'), true);
  const list = new PagedList(reader, loadPage, errorRow);
  yield* list.loadMore();
  return listNode(key, list);
}
