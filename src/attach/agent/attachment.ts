// One `--attach`, inside the program. No error may reach the program, and all is undone at the end.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { RemoteDevice } from '#terminal/remote/remote-device.js';
import { settingsFrom } from '#viewer/session/configuration.js';
import { createSession } from '#viewer/session/session.js';
import type { Ending } from '#viewer/session/viewer-loop.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { currentPause, listen, runDeferred, type Pause } from '../debugger/pauses.js';
import type { Breakpoint } from '../debugger/breakpoint.js';
import { suspendGcCheck } from '../memory/gc-check.js';
import { allowTightSearches } from '../program/heap-query.js';
import { findModules, namingProblemOf } from '../program/modules.js';
import { placeName, wantsStack, type AttachRequest } from '../request.js';
import { openMainModule, programTab } from '../trees/program-tab.js';
import { CommandLink } from './command-link.js';
import { evaluatedTab } from './evaluated.js';
import { findMissingVariables, showHeap } from './heap-work.js';
import { catchUp, Printer } from './printer.js';
import { runInSlices, runSlice } from './slices.js';
import { startTicker } from '../ticks/ticker.js';
import { ViewerPresenter } from './viewer-presenter.js';
import { watchProblem, showPause, startBreak, startProbe, type AgentContext } from './watching.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type * as Ink from '#viewer/components/ink-bundle.js';
import { failureText } from './presenter.js';
import { keepMappedScripts } from '../source-names/mapped-scripts.js';

const STATUS = { ok: 0, failed: 1, interrupted: 130 };
/** A resumed program may exit at once, which would lose the unsent output. */
const PAUSED_FLUSH_MS = 5000;
const RUNNING_FLUSH_MS = 10;
const STUCK = 'The event loop is stuck here. The program is paused until you leave';

class Attachment {
  readonly #request: AttachRequest;
  readonly #link: CommandLink;
  readonly #ended = new AbortController();
  readonly #watches: Breakpoint[] = [];
  #viewer: ViewerPresenter | undefined;
  #isPaused = false;
  /** The tasks that ticks run. Absent if the event loop turns. */
  #tickedTasks: Set<Task> | undefined;

  constructor(request: AttachRequest, device: RemoteDevice) {
    this.#request = request;
    this.#link = new CommandLink(device);
    this.#link.device.onClose(() => this.#end(STATUS.ok));
    this.#ended.signal.addEventListener('abort', keepMappedScripts());
    if (request.isGcCheckOff) this.#ended.signal.addEventListener('abort', suspendGcCheck());
    if (request.yes) allowTightSearches(this.#ended.signal);
  }

  begin(): void {
    this.#run(this.#inspect());
  }

  /** Like `begin`, for a program whose event loop does not turn. */
  beginWithTicks(): void {
    this.#tickedTasks = new Set();
    this.#link.device.block();
    this.#guarded(() => startTicker(() => this.#tick()));
    this.begin();
    // The watches must be set before the program goes on.
    this.#tick();
  }

  /** Returns whether more ticks are needed. */
  #tick(): boolean {
    if (this.#viewer?.isInTurn) return true;
    this.#guarded(() => {
      this.#link.device.poll(0);
      for (const task of this.#tickedTasks!) {
        if (this.#ended.signal.aborted) break;
        this.#runSlice(() => runSlice(task) && this.#tickedTasks!.delete(task));
      }
      this.#viewer?.tick();
    });
    this.#guarded(runDeferred);
    return !this.#ended.signal.aborted;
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
    const warn = (text: string) => this.#link.warn(text);
    if (request.heap) {
      yield* showHeap(context, warn, this.#ended.signal);
      return this.#viewer ? undefined : this.#end(STATUS.ok);
    }
    this.#watch(context);
    const isWatching = this.#watches.length > 0;
    if (isWatching && presenter instanceof Printer) return this.#flushAtExit(presenter);

    // Ink loads in a slice of its own, so that the first frames stall the program less.
    if (this.#viewer) loadBundle<typeof Ink>('ink');
    yield;
    const program = yield* findModules(request.configFiles);
    const problem = namingProblemOf(program);
    if (problem !== undefined) presenter.warn(problem);
    if (!isWatching && (!this.#viewer || request.eval !== undefined)) {
      yield* findMissingVariables(program, request, warn);
    }
    const whole = yield* programTab(program, setup, (text) => presenter.warn(text));
    const tab = isWatching ? whole : yield* evaluatedTab(whole, request.eval);
    yield* presenter.show(tab, tab === whole ? openMainModule : undefined);
    if (!this.#viewer) this.#end(STATUS.ok);
  }

  /** The last passes of a program that ends would otherwise be lost with the link's thread. */
  #flushAtExit(printer: Printer): void {
    const flush = () => {
      printer.reportSkipped();
      this.#link.device.flush(PAUSED_FLUSH_MS);
    };
    process.on('exit', flush);
    this.#ended.signal.addEventListener('abort', () => process.off('exit', flush));
  }

  #watch(context: AgentContext): void {
    const onStop = (pause: Pause, title: string) => {
      if (this.#viewer?.isInTurn) return;
      this.#guarded(() => this.#showPause(context, pause, title));
    };
    for (const place of this.#request.probes) this.#watches.push(startProbe(context, place));
    for (const place of this.#request.breaks) {
      this.#watches.push(startBreak(context, place, { showsWaitingTab: true, onStop }));
    }
    for (const watch of this.#watches) this.#check(watch);
  }

  #check(watch: Breakpoint): void {
    const { place, state } = watch;
    if (state === 'no code') throw new InputError(watchProblem(watch));
    if (state === 'set') return;
    const exists = existsSync(resolve(place.folder, place.file)) || existsSync(place.file);
    if (!exists) {
      throw new InputError(
        `${placeName(place)}: the program has loaded no such file${watch.notLoadedHint}`,
      );
    }
    if (!this.#viewer) {
      this.#link.warn(
        `${placeName(place)}: waiting, as the file is not loaded yet${watch.notLoadedHint}`,
      );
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
    if (this.#tickedTasks) return void this.#tickedTasks.add(task);
    const guard = { signal: this.#ended.signal, run: (slice: () => void) => this.#runSlice(slice) };
    runInSlices(task, guard).catch((error) => this.#fail(error));
  }

  #runSlice(slice: () => void): void {
    const { eval: expression, lens, query } = this.#request;
    // Being interruptible takes SIGINT from the program, so only the user's code runs that way.
    const runsUserCode = (expression ?? lens ?? query) !== undefined;
    if (!runsUserCode) return slice();
    const isWhole = this.#link.device.interruptibly(slice);
    if (!isWhole) this.#end(STATUS.interrupted);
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

/** Called inside a program whose event loop is stuck. If it shows the stack, it waits for the user. */
export function attachToStuck(request: AttachRequest, closePort: () => void): void {
  function connect(): Attachment {
    const device = new RemoteDevice(request.address, { isBackground: true });
    closePort();
    return new Attachment(request, device);
  }
  if (!wantsStack(request)) return connect().beginWithTicks();

  // The injector has paused the program.
  const stopListening = listen({});
  try {
    const pause = currentPause();
    if (!pause) throw new InputError('its debugger does not report the pause');
    connect().showStuck(pause);
  } finally {
    stopListening();
  }
}
