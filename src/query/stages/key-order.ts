import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { amended, glanceAt } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import { valueNode } from '#sources/values/index.js';
import { KEY_FIELD, nameNode } from '../named-records.js';
import type { Positions } from '../positions.js';
import type { Sort } from '../steps.js';
import type { ColumnTypes } from '../types/column-types.js';
import type { TypesInUse } from '../types/types-in-use.js';
import { SortStage } from './sort.js';
import { wholeList, type Stage } from './stage.js';

/** The keys of an object or a Map as a list of their own. */
function keysOf(object: Node): Node {
  const members = object.children!;
  const children = {
    get count() {
      return members.count;
    },
    at(index: number) {
      const member = glanceAt(members, index);
      const key = nameNode(member) ?? valueNode(plainStep(member.key));
      return amended(key, { isMetadata: false });
    },
  };
  return amended(object, { children });
}

/** All members of an object or a Map, in the order of their keys. */
export class KeyOrderStage implements Stage {
  readonly list: Node;
  readonly types: ColumnTypes;
  readonly sorts: readonly Sort[];
  readonly epoch = 0;
  readonly #sortedKeys: SortStage;

  constructor({ list, types }: Stage, descending: boolean) {
    this.list = list;
    this.types = types;
    this.sorts = [{ field: [KEY_FIELD], descending }];
    this.#sortedKeys = new SortStage(wholeList(keysOf(list)), { field: [], descending });
  }

  get members(): Positions {
    return this.#sortedKeys.members;
  }

  get order(): Positions {
    return this.#sortedKeys.order;
  }

  get typesInUse(): TypesInUse {
    return this.#sortedKeys.typesInUse;
  }

  update(): Task {
    return this.#sortedKeys.update(Infinity);
  }
}
