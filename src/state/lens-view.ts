import type { Lens } from '../lens/lens.js';
import type { Node } from '../tree/node.js';
import type { Row } from '../tree/row.js';
import { lensApplies, type LensRun } from '../lens/run.js';

/** What the lens of a tab is showing. */
interface Showing {
  readonly row: Row;
  /** The row's node and the tab's subject then: a change to either starts the lens again. */
  readonly rowNode: Node;
  readonly subject: string;
  readonly run: LensRun;
}

export class LensView {
  mode: 'hidden' | 'full' | 'beside' = 'hidden';
  /** The lens that the user chose. Where it does not apply, the first one that does is shown. */
  chosen: string | undefined;
  pan = 0;
  scroll = 0;
  /** The line of the latest search match. */
  matchLine: number | undefined;
  showing: Showing | undefined;
  #applicable: { node: Node; from: readonly Lens[]; lenses: Lens[] } | undefined;

  applicable(from: readonly Lens[], node: Node): Lens[] {
    if (this.#applicable?.node !== node || this.#applicable.from !== from) {
      this.#applicable = { node, from, lenses: from.filter((lens) => lensApplies(lens, node)) };
    }
    return this.#applicable.lenses;
  }

  current(all: readonly Lens[], node: Node): Lens | undefined {
    const applicable = this.applicable(all, node);
    return applicable.find((lens) => lens.name === this.chosen) ?? applicable[0];
  }

  chooseNext(all: readonly Lens[], node: Node, steps: number): void {
    const applicable = this.applicable(all, node);
    const position = applicable.indexOf(this.current(all, node)!);
    this.chosen = applicable[(position + steps) % applicable.length]?.name;
  }

  stop(): void {
    this.showing?.run.cancel();
    this.showing = undefined;
  }
}
