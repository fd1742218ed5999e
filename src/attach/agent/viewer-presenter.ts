// The presenter that opens the viewer inside the program.
import { writeAs } from '#query/output/write.js';
import { escapedFor, warningAfter } from '#viewer/session/printed-text.js';
import { createTab, type Setup } from '#viewer/session/tabs.js';
import type { Session } from '#viewer/session/session.js';
import type { Ending, ViewerLoop } from '#viewer/session/viewer-loop.js';
import type { Tab } from '#viewer/state/tab.js';
import { settle, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import { isObject } from '#sources/values/reflect.js';
import type { Pass } from '../debugger/watches.js';
import { placeName, type Place, type Request } from '../request.js';
import { ProbeLog } from '../trees/probe-log.js';
import { passScope } from './evaluated.js';
import { stepsOf } from './queried.js';
import type { Arrange, LineReport, Presenter } from './presenter.js';
import { WriteReport } from '#core/write/report.js';

interface ViewerEvents {
  /** Returns the running session, or starts one. */
  join(): Session;
  /** Receives warnings while no viewer is open. */
  warn(text: string): void;
  /** `pick` is the text of the value that the user picked with Enter. */
  onLeave(ending: Ending, pick: Iterable<string>): void;
}

/** The variables of the pass that contains the row. */
function scopeOfPass(row: Row) {
  const pass = row.lineage()[1]?.node.value();
  return isObject(pass) ? passScope(pass as Pass) : undefined;
}

export class ViewerPresenter implements Presenter {
  readonly #request: Request;
  readonly #setup: Setup;
  readonly #events: ViewerEvents;
  readonly #logs = new Map<Tab, ProbeLog>();
  #session: Session | undefined;

  constructor(request: Request, setup: Setup, events: ViewerEvents) {
    this.#request = request;
    this.#setup = setup;
    this.#events = events;
  }

  get loop(): ViewerLoop | undefined {
    return this.#session?.loop;
  }

  get isOpen(): boolean {
    return this.#session?.loop.isOver === false;
  }

  /** True while the viewer is running. Program code that it calls must not hit a breakpoint. */
  get isInTurn(): boolean {
    return this.isOpen && this.#session!.loop.isInTurn;
  }

  *show(tab: Tab, arrange?: Arrange): Task {
    const { viewer } = this.#join();
    const [watched] = viewer.tabs;
    this.#add(tab, arrange, !watched);
    if (watched) viewer.showTab(watched);
    this.open();
  }

  showStopped(tab: Tab, arrange?: Arrange): void {
    const { viewer, loop } = this.#join();
    const waiting = viewer.tabs.filter(({ title }) => title === tab.title);
    this.#add(tab, arrange, true);
    for (const each of waiting) if (!this.#isProbe(each)) viewer.closeTab(each);
    viewer.showTab(tab);
    loop.onEnd(() => viewer.closeTab(tab));
    this.block();
  }

  report(place: Place, waitingText: () => string): LineReport {
    const scopeAt = this.#request.eval === undefined ? scopeOfPass : undefined;
    const setup = { ...this.#setup, title: placeName(place), scopeAt };
    const tab = createTab(setup, (reader) => new ProbeLog(reader, waitingText));
    this.#logs.set(tab, tab.source as ProbeLog);
    this.#join().viewer.addTab(tab, { depth: this.#request.depth ?? 1 });
    return tab.source as ProbeLog;
  }

  warn(text: string): void {
    if (this.isOpen) this.say(text);
    else this.#events.warn(text);
  }

  /** Shown when the viewer opens, if it is not open yet. */
  say(text: string): void {
    const { viewer, loop } = this.#join();
    viewer.say(text);
    loop.wake();
  }

  /** Runs the viewer on the event loop. */
  open(): void {
    if (this.#session?.viewer.tabs.length) this.#join().loop.start();
  }

  /** Runs the viewer to its end, without the event loop. */
  block(): void {
    for (const log of this.#logs.values()) log.refresh();
    this.#join().loop.block();
  }

  /** Does what the viewer's timers would, in a program whose event loop is busy. */
  tick(): void {
    for (const log of this.#logs.values()) if (log.hasNewPasses) log.refresh();
    this.#session?.loop.stepIfDue();
  }

  close(): void {
    const { viewer, loop } = this.#session ?? {};
    loop?.end();
    for (const tab of [...(viewer?.tabs ?? [])]) viewer?.closeTab(tab);
  }

  #isProbe(tab: Tab): boolean {
    return (
      this.#logs.has(tab) && this.#request.probes.some((each) => placeName(each) === tab.title)
    );
  }

  #add(tab: Tab, arrange: Arrange | undefined, isShown: boolean): void {
    const { viewer } = this.#join();
    const { at, depth, query } = isShown ? this.#request : ({} as Partial<Request>);
    const stepsFor = async (list: Node) => (await settle(stepsOf(this.#request, list))).result;
    viewer.addTab(tab, {
      at,
      depth,
      stepsFor: query && stepsFor,
      rawCells: this.#request.destination.rawCells,
    });
    if (at === undefined && depth === undefined) arrange?.(tab, viewer.layout().bodyHeight);
  }

  #join(): Session {
    if (this.isOpen) return this.#session!;
    this.#session = this.#events.join();
    this.#session.loop.onEnd((ending) => {
      const { destination } = this.#request;
      const report = new WriteReport();
      const json = ending.kind === 'picked' ? writeAs('json', ending.node, report) : [];
      const pick = warningAfter(json, report, (text) => this.#events.warn(text));
      this.#events.onLeave(ending, escapedFor(destination, pick));
    });
    return this.#session;
  }
}
