// Relations and lazy queries: rows that ask a database when they are opened.
import { wait, type Task } from '../support/task.js';
import { plural } from '../text/numbers.js';
import type { Key, Node } from '../tree/node.js';
import { labelKey, noticeNode } from '../tree/nodes.js';
import type { Page, Query, Relation } from './opener.js';
import { PAGE_SIZE, pagedNode } from './paging.js';
import type { Reader } from './reader.js';
import { thrownNode } from './thrown.js';

/** Runs a query's pages and adds up what they took. */
class Meter {
  #milliseconds = 0;
  #queries: number | undefined;

  constructor(private readonly query: Query) {}

  *load(offset: number, limit: number): Task<Page> {
    const started = performance.now();
    yield { label: 'Querying', done: 0 };
    const page = yield* wait((signal) => this.query.load({ offset, limit, signal }));
    this.#milliseconds += performance.now() - started;
    if (page.queries !== undefined) this.#queries = (this.#queries ?? 0) + page.queries;
    return page;
  }

  describe(kind: string): string {
    const queries = this.#queries === undefined ? '' : plural(this.#queries, 'query', 'queries');
    return [kind, `${Math.round(this.#milliseconds)} ms`, queries].filter(Boolean).join(' · ');
  }
}

export function* runQuery(reader: Reader, key: Key, query: Query, kind = ''): Task<Node> {
  const meter = new Meter(query);
  if (query.many) {
    function* loadPage(items: unknown[]): Task<boolean> {
      const page = yield* meter.load(items.length, PAGE_SIZE);
      for (const item of page.items) items.push(item);
      return page.items.length >= PAGE_SIZE;
    }
    return yield* pagedNode(reader, key, loadPage, () => meter.describe(kind));
  }
  try {
    const { items } = yield* meter.load(0, 1);
    return reader.node(items[0] ?? null, key, { note: meter.describe(kind) });
  } catch (thrown) {
    return thrownNode(reader, thrown, key);
  }
}

function relationNode(reader: Reader, relation: Relation): Node {
  const key = labelKey(relation.name);
  const traits = [relation.kind, relation.through && 'through', relation.scoped && 'scoped'];
  const kind = reader.settings.relations.showKinds ? traits.filter(Boolean).join(', ') : '';
  return {
    ...noticeNode(key, kind || 'relation'),
    type: 'relation',
    activate: () => runQuery(reader, key, relation, kind),
  };
}

function* isEmpty(relation: Relation): Task<boolean> {
  try {
    return (yield* new Meter(relation).load(0, 1)).items.length === 0;
  } catch {
    // The row stays, and tells of the error when it is opened.
    return false;
  }
}

/** What `.` adds. */
export function relationRows(
  reader: Reader,
  all: readonly Relation[],
): (() => Task<Node[]>) | undefined {
  const { empty, through, scoped } = reader.settings.relations;
  const relations = all.filter((each) => (through || !each.through) && (scoped || !each.scoped));
  if (relations.length === 0) return undefined;
  return function* () {
    const rows: Node[] = [];
    for (const relation of relations) {
      if (empty || !(yield* isEmpty(relation))) rows.push(relationNode(reader, relation));
    }
    return rows;
  };
}
