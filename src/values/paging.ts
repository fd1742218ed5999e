import type { Task } from '../support/task.js';
import type { Children, Key, Node } from '../tree/node.js';
import { indexKey, labelKey, noticeNode } from '../tree/nodes.js';
import type { Reader } from './reader.js';
import { thrownNode } from './thrown.js';

export const PAGE_SIZE = 100;

/** Appends the next page to `items`, and says whether there may be more. */
export type PageLoader = (items: unknown[]) => Task<boolean>;

/** A list that is loaded a page at a time. Its last row loads the next page. */
class PagedChildren implements Children {
  readonly items: unknown[] = [];
  #hasMore = true;
  #failure: { thrown: unknown } | undefined;

  constructor(
    private readonly reader: Reader,
    private readonly loadPage: PageLoader,
  ) {}

  get count(): number {
    return this.items.length + (this.#hasMore || this.#failure ? 1 : 0);
  }

  get isComplete(): boolean {
    return !this.#hasMore;
  }

  at(index: number): Node {
    if (index < this.items.length) return this.reader.node(this.items[index], indexKey(index));
    if (this.#failure)
      return thrownNode(this.reader, this.#failure.thrown, labelKey('error'), true);
    if (!this.#hasMore) return noticeNode(labelKey('…'), 'no more');
    const activate = () => this.#loadAt(index);
    return { ...noticeNode(labelKey('…'), 'more'), aside: true, activate };
  }

  *#loadAt(index: number): Task<Node> {
    yield* this.loadMore();
    return this.at(index);
  }

  *loadMore(): Task {
    try {
      this.#hasMore = yield* this.loadPage(this.items);
    } catch (thrown) {
      this.#hasMore = false;
      this.#failure = { thrown };
    }
  }
}

/** Loads the first page and gives the list's node. */
export function* pagedNode(
  reader: Reader,
  key: Key,
  loadPage: PageLoader,
  note: () => string | undefined = () => undefined,
): Task<Node> {
  const children = new PagedChildren(reader, loadPage);
  yield* children.loadMore();
  return {
    key,
    kind: 'array',
    type: 'Array',
    children,
    get size() {
      return children.items.length;
    },
    get note() {
      return [children.isComplete ? '' : 'so far', note()].filter(Boolean).join(' · ') || undefined;
    },
    text: () => '',
    value: () => [...children.items],
  };
}
