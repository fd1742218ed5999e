// This folder is the viewer: its state (state/), the commands that change it, and the view models
// and components that draw it. session/ connects it to a terminal. In a *turn*, the viewer handles
// the pending input, or runs its jobs for a few milliseconds. A *screen* is one frame, as data.
import type { CommandContext } from './commands/command.js';
import { keymapFor } from './commands/keymap.js';
import { renderVisibleLines } from './commands/lens-rendering.js';
import { applyStart, type TabStartOptions } from './commands/opening.js';
import { buildScreen } from './models/index.js';
import type { Screen } from './models/models.js';
import type { Outcome } from './state/outcome.js';
import type { Tab } from './state/tab.js';
import { ViewerState } from './state/viewer-state.js';
import type { InputEvent } from '#core/input.js';
import { arrange } from './arrange.js';
import { contextFor } from './context.js';
import { dispatch } from './dispatch.js';
import { InputQueue, type UrgentKey } from './input-queue.js';
import { Poller } from './poller.js';
import { SourceWatcher } from './source-watcher.js';
import { followTail } from './tail.js';
import { cached } from '#core/cached.js';

export type { Outcome };

/** How often a frame is drawn while a bar moves or a highlight fades. */
const ANIMATION_MS = 100;

/** The cells of the status line that the path, the type and the position usually take. */
const RESERVED_STATUS_WIDTH = 20;

/** A loop passes it events with `receive`, calls `turn`, and draws the result of `screen`. */
export class Viewer extends ViewerState {
  /** How many of each source's assumptions have been said. A stream may add more. */
  readonly #saidAssumptions = new WeakMap<object, number>();
  readonly #input = new InputQueue(this);
  readonly #poller = new Poller();
  readonly #sources = new SourceWatcher(this, (tab) => this.#contextFor(tab));
  readonly #contexts = new WeakMap<Tab, CommandContext>();

  get hasRunnableWork(): boolean {
    return this.jobs.isRunnable;
  }

  /** Milliseconds until the next turn is needed, or `undefined` if only input can change anything. */
  get nextTurnIn(): number | undefined {
    if (this.outcome) return undefined;
    if (this.jobs.isRunnable || this.#input.hasEventDue) return 0;
    const { highlights, lens } = this.tab;
    const isLensBehind = lens.mode !== 'hidden' && lens.isOutOfDate;
    const isAnimating = highlights.isFading || this.jobs.hasVisibleWork || isLensBehind;
    const pollIn = this.#poller.delay(this);
    return isAnimating ? Math.min(ANIMATION_MS, pollIn ?? Infinity) : pollIn;
  }

  addTab(tab: Tab, start: TabStartOptions = {}): void {
    this.cancelPrompt();
    this.tabList.add(tab);
    this.tabList.show(tab);
    this.#setUp(tab, start);
  }

  addTabBehind(tab: Tab, start: TabStartOptions): void {
    this.tabList.add(tab);
    this.#setUp(tab, start);
  }

  showTab(tab: Tab): void {
    this.tabList.show(tab);
  }

  closeTab(tab: Tab): void {
    this.tabList.close(tab);
  }

  override leave(outcome: Outcome): void {
    this.#input.clear();
    super.leave(outcome);
  }

  receive(events: readonly InputEvent[]): void {
    this.#input.add(events);
  }

  /** While the program runs a step: takes a key that stops it or leaves, and lets the rest wait. */
  takeUrgentKey(): UrgentKey | undefined {
    return this.#input.takeUrgent();
  }

  /** Handles the events that are due, or if there are none, does a slice of the work in progress. */
  turn(): void {
    if (!this.#input.hasEventDue) this.#catchingErrors(() => this.jobs.runAll());
    this.#catchingErrors(({ tab }) => followTail(tab));
    while (!this.outcome && !this.host.isProgramRunning && this.#input.hasEventDue) {
      const event = this.#input.take()!;
      this.#catchingErrors((context) => dispatch(this, context, event));
      this.#catchingErrors(() => this.jobs.runNew());
    }
    this.#catchingErrors((context) => this.#poller.pollIfDue(context));
    this.#catchingErrors(renderVisibleLines);
    this.#catchingErrors(() => this.jobs.runNew());
  }

  /** Scrolls the cursor into view, and returns the frame to draw. */
  screen(): Screen {
    this.#sayAssumptions();
    const layout = this.layout();
    arrange(this.tab, layout);
    const build = () => buildScreen(this, layout, keymapFor(this.tab.settings).groups);
    const screen = build();
    // Reading the rows for this frame may have raised a warning about the config.
    const warnings = this.tab.takeWarnings();
    if (warnings.length === 0) return screen;
    this.warn(warnings);
    return build();
  }

  #contextFor(tab: Tab): CommandContext {
    const create = () => contextFor(this, tab, (opened) => this.#setUp(opened, {}));
    return cached(this.#contexts, tab, create);
  }

  #setUp(tab: Tab, start: TabStartOptions): void {
    this.#sources.watch(tab);
    applyStart(this.#contextFor(tab), start);
  }

  /** Shows an error as a message, and then moves the cursor to a visible row if need be. */
  #catchingErrors(work: (context: CommandContext) => void): void {
    if (this.outcome) return;
    try {
      work(this.#contextFor(this.tab));
    } catch (error) {
      this.fail(error);
    }
    if (!this.outcome) this.tab.settle();
  }

  /** Shows the source's assumptions as a message, if the status line would cut some of them off. */
  #sayAssumptions(): void {
    const { origin } = this.tab;
    const { assumptions = [] } = origin;
    const hasNew = assumptions.length > (this.#saidAssumptions.get(origin) ?? 0);
    const isFooterInUse = this.message !== undefined || this.prompt !== undefined;
    if (assumptions.length < 2 || !hasNew || isFooterInUse) return;
    this.#saidAssumptions.set(origin, assumptions.length);
    const text = assumptions.join(' · ');
    if (text.length > this.size.columns - RESERVED_STATUS_WIDTH) this.say(text);
  }
}
