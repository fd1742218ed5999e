import type { Lens } from '#lens/lens.js';
import { lensApplies, type LensRun } from '#lens/run.js';
import type { Node } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import { describeThrown } from '#sources/values/index.js';

export type LensMode = 'hidden' | 'full' | 'beside';

/** Whether lenses and Enter use a row's value or its key. */
export type Subject = 'value' | 'key';

/** A run of a lens, with what it was started on. */
interface ActiveRun {
  readonly run: LensRun;
  readonly row: Row;
  /** The row's node and its size at the start. When either differs, the run is out of date. */
  readonly rowNode: Node;
  readonly rowCount: number;
  /** Whether the value is only what a pipe has given so far. */
  readonly isPartial: boolean;
  readonly subject: Subject;
}

/** The lens pane of a tab. */
export class LensView {
  #mode: LensMode = 'hidden';
  #chosenName: string | undefined;
  #pan = 0;
  #scroll = 0;
  #matchLine: number | undefined;
  #showing: ActiveRun | undefined;
  #outdatedRun: LensRun | undefined;
  #throttledUntil = 0;
  #pinned: { row: Row; root: Row; earlierName: string | undefined } | undefined;
  #applicable: { node: Node; from: readonly Lens[]; lenses: Lens[] } | undefined;

  readonly #warn: (text: string) => void;
  readonly #faulty = new WeakSet<Lens>();

  constructor(warn: (text: string) => void) {
    this.#warn = warn;
  }

  get mode(): LensMode {
    return this.#mode;
  }

  /** The lens that the user chose. Where it does not apply, the first one that does is shown. */
  get chosenName(): string | undefined {
    return this.#chosenName;
  }

  get pan(): number {
    return this.#pan;
  }

  get scroll(): number {
    return this.#scroll;
  }

  /** The line of the latest search match. */
  get matchLine(): number | undefined {
    return this.#matchLine;
  }

  get showing(): ActiveRun | undefined {
    return this.#showing;
  }

  /** While a changing value is rendered again, the pane keeps the text that it had. */
  get visibleRun(): LensRun | undefined {
    return this.#outdatedRun ?? this.#showing?.run;
  }

  get isOutOfDate(): boolean {
    if (!this.#showing) return false;
    const { row, rowNode, rowCount } = this.#showing;
    return row.node !== rowNode || row.count !== rowCount;
  }

  /** After a slow run, a changing value is not rendered again at once. */
  get isThrottled(): boolean {
    return performance.now() < this.#throttledUntil;
  }

  /** The row that is shown in place of the cursor's, as long as the tree has this root. */
  pinnedRow(root: Row): Row | undefined {
    return this.#pinned?.root === root ? this.#pinned.row : undefined;
  }

  /** Shows a row that is not in the tree, until the lens is hidden. */
  pin(row: Row, lensName: string, root: Row): void {
    this.#pinned = { earlierName: this.#chosenName, ...this.#pinned, row, root };
    this.#chosenName = lensName;
    if (this.#mode === 'hidden') this.#mode = 'full';
  }

  setMode(mode: LensMode): void {
    this.#mode = mode;
    if (mode === 'hidden' && this.#pinned) {
      this.#chosenName = this.#pinned.earlierName;
      this.#pinned = undefined;
    }
    if (mode === 'hidden' && this.#showing?.run.state === 'cancelled') this.stop();
  }

  panTo(cells: number): void {
    this.#pan = Math.max(0, cells);
  }

  scrollTo(line: number): void {
    this.#scroll = Math.max(0, line);
  }

  markMatch(line: number): void {
    this.#matchLine = line;
  }

  applicable(from: readonly Lens[], node: Node): Lens[] {
    if (this.#applicable?.node !== node || this.#applicable.from !== from) {
      this.#applicable = { node, from, lenses: from.filter((lens) => this.#applies(lens, node)) };
    }
    return this.#applicable.lenses;
  }

  current(all: readonly Lens[], node: Node): Lens | undefined {
    const applicable = this.applicable(all, node);
    return applicable.find((lens) => lens.name === this.#chosenName) ?? applicable[0];
  }

  choose(lens: Lens): void {
    this.#chosenName = lens.name;
  }

  chooseNext(all: readonly Lens[], node: Node, steps: number): void {
    const applicable = this.applicable(all, node);
    const position = applicable.indexOf(this.current(all, node)!);
    this.#chosenName = applicable[(position + steps) % applicable.length]?.name;
  }

  /** Shows a new run. With `keepsText`, the earlier one stays in sight until `finishRendering`. */
  show(showing: ActiveRun, { keepsText }: { keepsText: boolean }): void {
    const earlier = this.#showing;
    const visible = this.visibleRun;
    if (earlier?.row !== showing.row || earlier.run.lens !== showing.run.lens) {
      this.#scroll = 0;
      this.#matchLine = undefined;
    }
    this.stop();
    this.#showing = showing;
    if (keepsText) this.#outdatedRun = visible;
  }

  /** The run has filled the pane, which took this long. */
  finishRendering(elapsedMs: number): void {
    this.#outdatedRun = undefined;
    this.#throttledUntil = performance.now() + elapsedMs;
  }

  stop(): void {
    this.#showing?.run.abandon();
    this.#showing = this.#outdatedRun = undefined;
  }

  /** A `when` that throws counts as false, and is reported once. */
  #applies(lens: Lens, node: Node): boolean {
    try {
      return lensApplies(lens, node);
    } catch (thrown) {
      if (!this.#faulty.has(lens)) {
        this.#warn(`when of the ${lens.name} lens threw ${describeThrown(thrown)}`);
      }
      this.#faulty.add(lens);
      return false;
    }
  }
}
