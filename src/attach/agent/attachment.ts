// One `--attach`, inside the program. No error may reach the program, and all is undone at the end.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { RemoteDevice } from '#terminal/remote/remote-device.js';
import { settingsFrom } from '#viewer/session/configuration.js';
import { createSession } from '#viewer/session/session.js';
import type { Ending } from '#viewer/session/viewer-loop.js';
import { InputError } from '#core/errors.js';
import { wait, type Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import { currentPause, listen, type Pause } from '../debugger/pauses.js';
import type { Breakpoint } from '../debugger/breakpoint.js';
import { expectedStallMs, stallWarning } from '../program/heap-query.js';
import { exploreHeap, unexploredFor } from '../program/heap-variables.js';
import { findModules, type Program } from '../program/modules.js';
import { placeName, type AttachRequest } from '../request.js';
import { openMainModule, programTab } from '../trees/program-tab.js';
import { CommandLink } from './command-link.js';
import { evaluatedTab } from './evaluated.js';
import { catchUp, Printer } from './printer.js';
import { runInSlices } from './slices.js';
import { ViewerPresenter } from './viewer-presenter.js';
import { watchProblem, showPause, startBreak, startProbe, type AgentContext } from './watching.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type * as Ink from '#viewer/components/ink-bundle.js';
import { failureText } from './presenter.js';

const STATUS = { ok: 0, failed: 1, interrupted: 130 };
/** A resumed program may exit at once, which would lose the unsent output. */
const PAUSED_FLUSH_MS = 5000;
const RUNNING_FLUSH_MS = 10;
/** Long enough for the inspector's connection to close, and for a warning to be sent. */
const BEFORE_SNAPSHOT_MS = 50;
const MAX_AUTOMATIC_STALL_MS = 1000;
const STUCK = 'The event loop is stuck here. The program is paused until you leave';

class Attachment {
  readonly #request: AttachRequest;
  readonly #link: CommandLink;
  readonly #ended = new AbortController();
  readonly #watches: Breakpoint[] = [];
  #viewer: ViewerPresenter | undefined;
  #isPaused = false;

  constructor(request: AttachRequest, device: RemoteDevice) {
    this.#request = request;
    this.#link = new CommandLink(device);
    this.#link.device.onClose(() => this.#end(STATUS.ok));
  }

  begin(): void {
    this.#run(this.#inspect());
  }

  showStuck(pause: Pause): void {
    this.#guarded(() => {
      const context = this.#createContext();
      if (this.#viewer) this.#viewer.say(STUCK);
      else this.#link.warn('the event loop is stuck: this is its stack');
      this.#showPause(context, pause);
    });
  }

  #createContext(): AgentContext {
    const request = this.#request;
    const setup = { settings: settingsFrom(request.configFiles) };
    if (request.hasViewer) {
      this.#viewer = new ViewerPresenter(request, setup, {
        join: () => createSession(this.#link.device, undefined),
        warn: (text) => this.#link.warn(text),
        onLeave: (ending, pick) => this.#onLeave(ending, pick),
      });
    }
    const printerEvents = {
      onLimit: () => this.#end(STATUS.ok),
      onError: (error: unknown) => this.#fail(error),
    };
    const presenter = this.#viewer ?? new Printer(request, setup, this.#link, printerEvents);
    const interruptibly = (work: () => void) => this.#link.device.interruptibly(work);
    return { request, setup, presenter, interruptibly };
  }

  *#inspect(): Task {
    const context = this.#createContext();
    const { request, setup, presenter } = context;
    if (request.heap) return yield* this.#showHeap(context);
    this.#watch(context);
    const isWatching = this.#watches.length > 0;
    if (isWatching && !this.#viewer) return;

    // Ink loads in a slice of its own, so that the first frames stall the program less.
    if (this.#viewer) loadBundle<typeof Ink>('ink');
    yield;
    const program = yield* findModules(request.configFiles);
    if (!isWatching && (!this.#viewer || request.eval !== undefined)) yield* this.#explore(program);
    const whole = yield* programTab(program, setup);
    const tab = isWatching ? whole : yield* evaluatedTab(whole, request.eval);
    yield* presenter.show(tab, tab === whole ? openMainModule : undefined);
    if (!this.#viewer) this.#end(STATUS.ok);
  }

  /** Searches the heap for missing variables if that is quick. The viewer has a row for this. */
  *#explore(program: Program): Task {
    const wanted = unexploredFor(program, this.#request.eval);
    if (wanted.length === 0) return;
    const subject = `the variables of ${plural(wanted.length, 'module')}`;
    if (expectedStallMs() > MAX_AUTOMATIC_STALL_MS) {
      return this.#link.warn(`${subject} are left out, as finding them ${stallWarning()}`);
    }
    this.#link.warn(`searching the heap for ${subject}, which ${stallWarning()}`);
    yield* exploreHeap(wanted);
  }

  *#showHeap({ request, setup, presenter }: AgentContext): Task {
    const heap = loadBundle<typeof import('../heap-bundle.js')>('heap');
    this.#link.warn(heap.snapshotWarning());
    yield* wait(() => new Promise((resolve) => setTimeout(resolve, BEFORE_SNAPSHOT_MS)));
    const whole = heap.liveHeapTab(setup, request.folder);
    this.#ended.signal.addEventListener('abort', () => whole.source.close?.());
    if (request.eval !== undefined) yield* wait(() => whole.source.settled?.());
    yield* presenter.show(yield* evaluatedTab(whole, request.eval));
    if (!this.#viewer) this.#end(STATUS.ok);
  }

  #watch(context: AgentContext): void {
    const onStop = (pause: Pause, title: string) => {
      if (this.#viewer?.isInTurn) return;
      this.#guarded(() => this.#showPause(context, pause, title));
    };
    for (const place of this.#request.probes) this.#watches.push(startProbe(context, place));
    for (const place of this.#request.breaks) {
      this.#watches.push(startBreak(context, place, { isAwaited: true, onStop }));
    }
    for (const watch of this.#watches) this.#check(watch);
  }

  #check(watch: Breakpoint): void {
    const { place, state } = watch;
    if (state === 'no code') throw new InputError(watchProblem(watch));
    if (state === 'set') return;
    const exists = existsSync(resolve(place.folder, place.file)) || existsSync(place.file);
    if (!exists) throw new InputError(`${placeName(place)}: the program has loaded no such file`);
    if (!this.#viewer) {
      this.#link.warn(`${placeName(place)}: waiting, as the file is not loaded yet`);
    }
  }

  #showPause(context: AgentContext, pause: Pause, title?: string): void {
    this.#isPaused = true;
    showPause(context, pause, title, () => this.#end(STATUS.ok));
  }

  #onLeave(ending: Ending, pick: Iterable<string>): void {
    if (ending.kind === 'failed') return this.#fail(ending.error);
    for (const fault of this.#watches.map(watchProblem)) if (fault) this.#link.warn(fault);
    this.#removeWatches();
    if (ending.kind !== 'picked') {
      return this.#end(ending.kind === 'interrupted' ? STATUS.interrupted : STATUS.ok);
    }
    // Print before resuming: the program could change the picked value, or be stuck.
    if (this.#isPaused) this.#guarded(() => this.#printAtOnce(pick));
    else this.#run(this.#print(pick));
  }

  *#print(pieces: Iterable<string>): Task {
    for (const piece of pieces) {
      this.#link.write(piece);
      yield* catchUp(this.#link);
    }
    this.#end(STATUS.ok);
  }

  #printAtOnce(pieces: Iterable<string>): void {
    for (const piece of pieces) {
      this.#link.write(piece);
      if (this.#link.isBehind) this.#link.device.flush();
      if (!this.#link.hasReader()) return;
    }
  }

  #run(task: Task): void {
    const { eval: expression, lens, query } = this.#request;
    // Being interruptible takes SIGINT from the program, so only the user's code runs that way.
    const runsUserCode = (expression ?? lens ?? query) !== undefined;
    const run = (slice: () => void) => {
      if (!runsUserCode) return slice();
      const isWhole = this.#link.device.interruptibly(slice);
      if (!isWhole) this.#end(STATUS.interrupted);
    };
    runInSlices(task, { signal: this.#ended.signal, run }).catch((error) => this.#fail(error));
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#end(STATUS.failed, failureText(error));
  }

  #removeWatches(): void {
    for (const watch of this.#watches.splice(0)) watch.remove();
  }

  #end(status: number, failure?: string): void {
    if (this.#ended.signal.aborted) return;
    this.#ended.abort();
    try {
      this.#removeWatches();
      this.#viewer?.close();
    } catch (error) {
      failure ??= failureText(error);
    }
    this.#link.end(status, failure, this.#isPaused ? PAUSED_FLUSH_MS : RUNNING_FLUSH_MS);
  }
}

/** Connects to the command. Call the returned function once the inspector's port is closed. */
export async function attach(request: AttachRequest): Promise<() => void> {
  const device = await RemoteDevice.connect(request.address, { isBackground: true });
  const attachment = new Attachment(request, device);
  return () => attachment.begin();
}

/** Called while the injector has the program paused. Returns when the user has quit. */
export function attachToStuck(request: AttachRequest, closePort: () => void): void {
  const stopListening = listen({});
  try {
    const pause = currentPause();
    if (!pause) throw new InputError('its debugger does not report the pause');
    const device = new RemoteDevice(request.address, { isBackground: true });
    closePort();
    new Attachment(request, device).showStuck(pause);
  } finally {
    stopListening();
  }
}
