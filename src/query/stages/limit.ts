import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { firstOf, positionsIn, type Positions } from '../positions.js';
import type { Sort } from '../steps.js';
import type { ColumnTypes } from '../types/column-types.js';
import type { Stage } from './stage.js';

/** The first rows of its input. */
export class LimitStage implements Stage {
  readonly #input: Stage;
  readonly #count: number;
  /** The first rows of the input's latest order, cached. */
  #sorted: { readonly from: Positions; readonly order: Positions; members?: Positions } | undefined;
  #orderCount = 0;

  constructor(input: Stage, count: number) {
    this.#input = input;
    this.#count = count;
  }

  get list(): Node {
    return this.#input.list;
  }

  get types(): ColumnTypes {
    return this.#input.types;
  }

  get sorts(): readonly Sort[] {
    return this.#input.sorts;
  }

  /** In a new order, other records may be the first. */
  get epoch(): number {
    this.#follow();
    return this.#input.epoch + this.#orderCount;
  }

  get order(): Positions | undefined {
    this.#follow();
    return this.#sorted?.order;
  }

  get members(): Positions {
    const { order } = this;
    if (!order) return firstOf(this.#input.members, this.#count);
    const ascending = () =>
      Uint32Array.from({ length: order.count }, (_, at) => order.at(at)).sort();
    return (this.#sorted!.members ??= positionsIn(ascending()));
  }

  *update(wanted: number): Task {
    const input = this.#input;
    const count = Math.min(wanted, this.#count);
    yield* input.update(count);
    while (input.members.count < count && input.awaitMore) {
      if (!(yield* input.awaitMore())) break;
    }
  }

  #follow(): void {
    const from = this.#input.order;
    if (!from || from === this.#sorted?.from) return;
    this.#sorted = { from, order: firstOf(from, this.#count) };
    this.#orderCount++;
  }
}
