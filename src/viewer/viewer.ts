import { History } from '../config/history.js';
import type { InputEvent, Size } from '../support/input.js';
import type { Progress, Task } from '../support/task.js';
import type { Node } from '../tree/node.js';
import { describeThrown } from '../values/index.js';
import { dispatch } from './dispatch.js';
import type { Host } from '../state/host.js';
import { Jobs, type JobOptions } from '../state/jobs.js';
import { layOut, type Layout } from '../state/layout.js';
import { feedLens } from './lens-work.js';
import { Poller, watchSource } from './live.js';
import { applyStart, type Start } from './opening.js';
import { Prompt, type Question } from '../state/prompt.js';
import { menuLines } from '../screen/footer.js';
import { buildScreen, type Screen } from '../screen/index.js';
import type { Tab } from '../state/tab.js';

/** How a visit to the viewer ended. */
export type Outcome =
  | { readonly kind: 'quit' | 'interrupted' }
  /** With a selection, `node` is an array of the targets. */
  | { readonly kind: 'picked'; readonly node: Node; readonly tab: Tab };

/** Beyond this many tabs, the oldest is closed. */
export const MOST_TABS = 100;
/** How often a frame is drawn while a bar moves or a highlight fades. */
const ANIMATION_MS = 100;

/** The whole state of the viewer. An input loop feeds it events and gives it turns. */
export class Viewer {
  readonly tabs: Tab[] = [];
  activeIndex = 0;
  size: Size = { columns: 80, rows: 24 };
  /** The digits typed before a command, and the first keys of a sequence. */
  count = '';
  pendingKeys = '';
  prompt: Prompt | undefined;
  helpPage: number | undefined;
  message: { readonly text: string; readonly isError: boolean } | undefined;
  outcome: Outcome | undefined;
  /** The variables that `=` has made during this visit. */
  variables: string[] = [];
  /** Whether the latest frame shows something that changes with time. */
  isAnimating = false;

  readonly jobs = new Jobs(() => this.host, {
    onError: (error) => this.fail(error),
    onLongWorkDone: () => this.ringBell(),
  });
  readonly #poller = new Poller(this);
  readonly #histories = new Map<string, History>();
  #queue: InputEvent[] = [];

  constructor(public host: Host) {}

  get tab(): Tab {
    return this.tabs[this.activeIndex]!;
  }

  get hasRunnableWork(): boolean {
    return this.jobs.isRunnable;
  }

  useHost(host: Host): void {
    this.host = host;
  }

  resize(size: Size): void {
    this.size = size;
  }

  showTab(tab: Tab): void {
    this.activeIndex = this.tabs.indexOf(tab);
  }

  takeVariables(): string[] {
    return this.variables.splice(0);
  }

  screen(): Screen {
    return buildScreen(this);
  }

  /** The viewer outlives the visit, and must not keep the pick alive. */
  endVisit(): void {
    this.leave({ kind: 'quit' });
    this.outcome = undefined;
  }

  addTab(tab: Tab, start: Start = {}): void {
    this.#cancelPrompt();
    if (this.tabs.length >= MOST_TABS) this.closeTab(this.tabs[0]!);
    this.activeIndex = this.tabs.push(tab) - 1;
    watchSource(this, tab);
    applyStart(this, start);
  }

  closeTab(tab: Tab): void {
    const index = this.tabs.indexOf(tab);
    this.jobs.cancel(tab);
    tab.lens.stop();
    this.tabs.splice(index, 1);
    if (index <= this.activeIndex) this.activeIndex = Math.max(0, this.activeIndex - 1);
    if (!this.tabs.some(({ origin }) => origin === tab.origin)) tab.origin.close?.();
  }

  /** Ends the visit. The tabs stay as they are. */
  leave(outcome: Outcome): void {
    this.outcome ??= outcome;
    this.#cancelPrompt();
    this.jobs.cancelAll();
    for (const tab of this.tabs) tab.lens.stop();
    this.#queue = [];
    this.count = this.pendingKeys = '';
    this.helpPage = this.message = undefined;
  }

  say(text: string): void {
    this.message = { text, isError: false };
  }

  fail(error: unknown): void {
    this.message = { text: describeThrown(error), isError: true };
  }

  ringBell(): void {
    if (this.tabs[this.activeIndex]?.settings.bell) this.host.bell();
  }

  ask(question: Question): void {
    const kind = question.history;
    if (kind && !this.#histories.has(kind)) this.#histories.set(kind, new History(kind));
    this.prompt = new Prompt(question, kind ? this.#histories.get(kind) : undefined);
  }

  /** Starts work that belongs to the active tab. */
  start(options: JobOptions, task: Task): void {
    this.jobs.start(this.tab, options, task);
  }

  /** The work on show, outermost first. */
  bars(): Progress[] {
    const bars: Progress[] = [];
    for (const outer of [this.tab.origin.progress, ...this.jobs.bars()]) {
      for (let bar = outer; bar; bar = bar.inner) bars.push(bar);
    }
    return bars;
  }

  layout(): Layout {
    return layOut(this.size, {
      tabs: this.tabs.length,
      extraLines: this.bars().length + menuLines(this.prompt, this.size.columns).length,
      hasPrompt: this.prompt !== undefined,
      lensMode: this.tab.lens.mode,
    });
  }

  receive(events: readonly InputEvent[]): void {
    for (const event of events) this.#queue.push(event);
  }

  /** Handles the events that are due, and does a slice of the work in progress. */
  turn(): void {
    const hadInput = this.#queue.length > 0 && !this.#isHoldingKeys;
    while (this.#queue.length > 0 && !this.outcome && !this.#isHoldingKeys) {
      const event = this.#queue.shift()!;
      this.#guarded(() => dispatch(this, event));
      this.#guarded(() => this.jobs.run(true));
    }
    if (!hadInput) this.#guarded(() => this.jobs.run());
    this.#guarded(() => this.#poller.poll());
    this.#guarded(() => feedLens(this));
    this.#guarded(() => this.jobs.run(true));
  }

  /** Milliseconds until the next turn is needed, or `undefined` if only input can change anything. */
  get nextTurnIn(): number | undefined {
    if (this.outcome) return undefined;
    if (this.jobs.isRunnable || (this.#queue.length > 0 && !this.#isHoldingKeys)) return 0;
    const animation = this.isAnimating || this.jobs.hasVisibleWork ? ANIMATION_MS : Infinity;
    const delay = Math.min(animation, this.#poller.delay ?? Infinity);
    return delay < Infinity ? delay : undefined;
  }

  get #isHoldingKeys(): boolean {
    const isCancel = (event: InputEvent) =>
      event.type === 'key' && (event.key === 'escape' || event.key === 'ctrl+c');
    const next = this.#queue[0];
    return !this.prompt && this.jobs.isHoldingKeys && !(next && isCancel(next));
  }

  #cancelPrompt(): void {
    const { prompt } = this;
    this.prompt = undefined;
    prompt?.question.onCancel?.();
  }

  /** A failure becomes a message, and the cursor is left on a row that is on show. */
  #guarded(work: () => void): void {
    if (this.outcome) return;
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
    if (!this.outcome) this.tab.settle();
  }
}
