import { NeedsEventLoop, wait, type Task } from '#core/task.js';
import type { Children, Node } from '#core/tree/node.js';
import type { Positions } from '../positions.js';
import type { Records } from '../scan/pieces.js';
import type { Sort } from '../steps.js';
import { isItem } from '../lists.js';
import { ColumnTypes } from '../types/column-types.js';
import type { TypesInUse } from '../types/types-in-use.js';

/** Some of a list's children, and perhaps a new order for them. */
export interface Selection extends Records {
  readonly list: Node;
  /** The members in the order to show them, if they are sorted. A new order is a new object. */
  readonly order?: Positions | undefined;
}

/** The result of one step. */
export interface Stage extends Selection {
  /** The sorts that made `order`, highest priority first. */
  readonly sorts: readonly Sort[];
  /** Changes when members are replaced and not just appended. Later stages then restart. */
  readonly epoch: number;
  /** The types of the list's columns. They come from all its records, whichever are members. */
  readonly types: ColumnTypes;
  /** Those of them by which this stage reads cells, if it does. */
  readonly typesInUse?: TypesInUse;
  /** What the user must know of its result, besides what `typesInUse` says. Escaped. */
  readonly warnings?: readonly string[];
  /** Processes the list's new records. It may stop once it has the first `wanted` rows. */
  update(wanted: number): Task;
}

/** The number of children, without an unfinished last record or trailing rows that are not items. */
function itemCount(children: Children): number {
  let count = children.count;
  while (count > 0 && !isItem(children.at(count - 1))) count--;
  const isLastUnfinished =
    children.growing && count > 0 && children.at(count - 1).children?.growing;
  return isLastUnfinished ? count - 1 : count;
}

/** All items of a list. */
export function wholeList(list: Node, isLoading = () => false): Stage {
  const children = list.children!;
  let known = { childCount: -1, wasGrowing: false, itemCount: 0 };
  const members = {
    get count() {
      const { count: childCount, growing = false } = children;
      const isUnfinished = growing && known.itemCount < childCount;
      if (childCount !== known.childCount || growing !== known.wasGrowing || isUnfinished) {
        known = { childCount, wasGrowing: growing, itemCount: itemCount(children) };
      }
      return known.itemCount;
    },
    at: (index: number) => index,
  };
  function* awaitMore(): Task<boolean> {
    if (!children.growing || !isLoading()) return false;
    try {
      yield* wait(() => children.grown?.());
      return true;
    } catch (error) {
      if (error instanceof NeedsEventLoop) return false;
      throw error;
    }
  }
  const types = new ColumnTypes({ list, members, awaitMore });
  return { list, members, types, sorts: [], epoch: 0, awaitMore, *update() {} };
}
