// `--print` and `--lens`, inside the program.
import { printedText, rowAt } from '#viewer/session/printed-text.js';
import type { Tab } from '#viewer/state/tab.js';
import { InputError } from '#core/errors.js';
import { finish, wait, type Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import { Row } from '#core/tree/row.js';
import { placeName, type Place, type Request } from '../request.js';
import { overviewOf } from '../trees/overview.js';
import { queried } from './queried.js';
import type { LineReport, Output, Presenter } from './presenter.js';
import { type Setup, valueTab } from '#viewer/session/tabs.js';
import { NAP } from './slices.js';

/** Pauses, and waits for a slow reader. */
export function* catchUp(output: Output): Task {
  yield;
  while (output.isBehind) yield NAP;
}

interface PrinterEvents {
  /** `--limit` passes have been printed. */
  onLimit(): void;
  onError(error: unknown): void;
}

export class Printer implements Presenter {
  readonly #request: Request;
  readonly #setup: Setup;
  readonly #output: Output;
  readonly #events: PrinterEvents;
  readonly #givenWarnings = new Set<string>();
  #printedPasses = 0;
  #skippedPasses = 0;

  constructor(request: Request, setup: Setup, output: Output, events: PrinterEvents) {
    this.#request = request;
    this.#setup = setup;
    this.#output = output;
    this.#events = events;
  }

  *show(tab: Tab): Task {
    if (tab.source.completeness === 'loading') yield* wait(() => tab.source.settled?.());
    if (tab.source.fault !== undefined) throw new InputError(tab.source.fault);
    for (const piece of yield* this.#textOf(tab)) {
      this.#output.write(piece);
      yield* catchUp(this.#output);
    }
    this.#passOnWarnings(tab);
  }

  showStopped(tab: Tab): void {
    for (const piece of finish(this.#textOf(tab))) {
      if (!this.#output.hasReader()) break;
      this.#output.write(piece);
    }
    this.#passOnWarnings(tab);
  }

  report(place: Place): LineReport {
    return { add: (pass) => this.#printPass(place, pass), refresh() {} };
  }

  warn(text: string): void {
    this.#output.warn(text);
  }

  reportSkipped(): void {
    if (this.#skippedPasses === 0) return;
    this.warn(`${plural(this.#skippedPasses, 'pass', 'passes')} came too fast to be printed`);
    this.#skippedPasses = 0;
  }

  /** At once, while its objects are as they were. A slow reader must not hold up the program. */
  #printPass(place: Place, pass: unknown): void {
    const { limit = Infinity } = this.#request;
    if (this.#printedPasses >= limit) return;
    if (this.#output.isBehind) return void this.#skippedPasses++;
    this.reportSkipped();
    try {
      this.showStopped(valueTab(pass, { ...this.#setup, title: placeName(place) }));
    } catch (error) {
      return this.#events.onError(error);
    }
    this.#printedPasses++;
    if (this.#printedPasses === limit) this.#events.onLimit();
  }

  *#textOf(tab: Tab): Task<Iterable<string>> {
    const { at, lens, destination, heap, query } = this.#request;
    let row = yield* rowAt(tab, at);
    if (query) row = yield* queried(this.#request, row, tab);
    const isExact = this.#request.eval !== undefined || lens !== undefined || heap;
    return yield* printedText(
      tab,
      isExact ? row : new Row(overviewOf(row.node)),
      lens,
      destination,
    );
  }

  /** Each pass of a probe has a tab of its own, but mostly the same warnings. */
  #passOnWarnings(tab: Tab): void {
    for (const warning of tab.takeWarnings()) {
      if (!this.#givenWarnings.has(warning)) this.warn(warning);
      this.#givenWarnings.add(warning);
    }
  }
}
