import { History } from '#config/history.js';
import type { Size } from '#core/input.js';
import type { Progress } from '#core/task.js';
import { describeThrown } from '#sources/values/index.js';
import type { Host } from './host.js';
import { Jobs } from './jobs.js';
import { codeLinesFor, layOut, type Layout } from './layout.js';
import { menuHeight } from './prompt/menu.js';
import type { Outcome } from './outcome.js';
import { Prompt, type Question } from './prompt/prompt.js';
import { TabList } from './tab-list.js';
import type { Tab } from './tab.js';
import { TypedKeys } from './typed-keys.js';
import { messageHeight, type Message } from './message.js';
import type { HelpSearch } from './key-guide.js';

/** The state that commands change and the screen shows. It knows no command and no key. */
export class ViewerState {
  readonly typed = new TypedKeys();
  readonly jobs = new Jobs(() => this.#host, {
    onError: (error) => this.fail(error),
    onLongWorkDone: () => this.ringBell(),
  });
  readonly tabList = new TabList((closed) => {
    this.jobs.cancel(closed);
    closed.lens.stop();
  });

  #host: Host;
  #size: Size = { columns: 80, rows: 24 };
  #prompt: Prompt | undefined;
  #helpPage: number | undefined;
  #helpSearch: HelpSearch | undefined;
  #message: Message | undefined;
  /** Newest first. They are shown until the next key: a later message does not replace them. */
  #warnings: readonly string[] = [];
  #outcome: Outcome | undefined;
  #variables: string[] = [];
  readonly #histories = new Map<string, History>();

  constructor(host: Host) {
    this.#host = host;
  }

  get host(): Host {
    return this.#host;
  }

  get size(): Size {
    return this.#size;
  }

  get tabs(): readonly Tab[] {
    return this.tabList.all;
  }

  /** The active tab. There is one whenever the viewer is open. */
  get tab(): Tab {
    return this.tabList.active!;
  }

  get prompt(): Prompt | undefined {
    return this.#prompt;
  }

  get helpPage(): number | undefined {
    return this.#helpPage;
  }

  get helpSearch(): HelpSearch | undefined {
    return this.#helpSearch;
  }

  /** The latest message comes first, since a long text is cut at its end. */
  get message(): Message | undefined {
    if (this.#warnings.length === 0) return this.#message;
    const texts = this.#message ? [this.#message.text, ...this.#warnings] : this.#warnings;
    return { text: texts.join(' · '), isError: true };
  }

  get outcome(): Outcome | undefined {
    return this.#outcome;
  }

  /** The variables that `=` has made since the viewer opened. */
  get variables(): readonly string[] {
    return this.#variables;
  }

  useHost(host: Host): void {
    this.#host = host;
  }

  resize(size: Size): void {
    this.#size = size;
  }

  say(text: string): void {
    this.#message = { text, isError: false };
  }

  fail(error: unknown): void {
    this.#message = { text: describeThrown(error), isError: true };
  }

  warn(warnings: readonly string[]): void {
    this.#warnings = [...new Set([...warnings, ...this.#warnings])];
  }

  clearMessage(): void {
    this.#message = undefined;
    this.#warnings = [];
  }

  ringBell(): void {
    if (this.tabList.active?.settings.bell) this.#host.bell();
  }

  /** `undefined` closes the help. */
  showHelp(page: number | undefined, search?: HelpSearch): void {
    this.#helpPage = page;
    this.#helpSearch = search;
  }

  noteVariable(name: string): void {
    this.#variables.push(name);
  }

  takeVariables(): string[] {
    return this.#variables.splice(0);
  }

  ask(question: Question): void {
    const kind = question.history;
    if (kind && !this.#histories.has(kind)) this.#histories.set(kind, new History(kind));
    this.#prompt = new Prompt(question, kind ? this.#histories.get(kind) : undefined);
  }

  answerPrompt(answer: string): void {
    const prompt = this.#prompt;
    this.#prompt = undefined;
    prompt?.history?.add(prompt.editor.text);
    this.jobs.holdKeys();
    const chosen = prompt?.choices?.all[prompt.choices.index];
    if (chosen) chosen.run();
    else prompt?.question.onSubmit(answer);
  }

  cancelPrompt(): void {
    const prompt = this.#prompt;
    this.#prompt = undefined;
    prompt?.question.onCancel?.();
  }

  /** Closes the viewer. The tabs stay as they are. */
  leave(outcome: Outcome): void {
    this.#outcome ??= outcome;
    this.cancelPrompt();
    this.jobs.cancelAll();
    for (const tab of this.tabs) tab.lens.stop();
    this.typed.clear();
    this.#helpPage = undefined;
    this.clearMessage();
  }

  /** The state is kept for the next call, and must not keep the pick alive. */
  endSession(): void {
    this.leave({ kind: 'quit' });
    this.#outcome = undefined;
  }

  /** The progress bars to draw, outermost first. */
  progressBars(): Progress[] {
    const bars: Progress[] = [];
    for (const outer of [this.tab.origin.progress, ...this.jobs.bars()]) {
      for (let bar = outer; bar; bar = bar.inner) bars.push(bar);
    }
    return bars;
  }

  layout(tab = this.tab): Layout {
    const { columns } = this.#size;
    const belowBars = this.#prompt
      ? menuHeight(this.#prompt, columns)
      : messageHeight(this.message, columns) - 1;
    return layOut(this.#size, {
      tabs: this.tabs.length,
      extraLines: this.progressBars().length + belowBars,
      hasPrompt: this.#prompt !== undefined,
      lensMode: tab.lens.mode,
      codeLines: this.#helpPage === undefined ? codeLinesFor(tab.source.stop) : 0,
    });
  }
}
