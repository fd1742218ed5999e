// `--run`, from inside the program: no port is opened, and the terminal is the program's own.
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { useConfigFiles } from '#viewer/session/configuration.js';
import { joinSession } from '#viewer/session/session.js';
import { errorCode } from '#core/errors.js';
import { findDevice } from '#terminal/device.js';
import { escapeLines } from '#core/text/escape.js';
import { scriptById } from '#sources/values/inspector/scripts.js';
import { isScryFile } from '#sources/values/inspector/file-kinds.js';
import { listen, type Pause } from '../debugger/pauses.js';
import { isThrow, recordThrows } from '../debugger/throws.js';
import type { Breakpoint } from '../debugger/breakpoint.js';
import { harmlessText } from '../harmless-text.js';
import { placeName, type RunRequest } from '../request.js';
import { type Output, failureText } from './presenter.js';
import { Printer } from './printer.js';
import { ViewerPresenter } from './viewer-presenter.js';
import {
  watchProblem,
  showPause,
  showStop,
  startBreak,
  startProbe,
  type AgentContext,
} from './watching.js';
import { isDebuggerStatement } from '../debugger/break-locations.js';

const RETRY_MS = 2;

/** Writes to the descriptor, since streams may buffer and the program may be paused or exiting. */
function directOutput(descriptor: number): Output {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  const isTerminal = isatty(descriptor);
  let isClosed = false;
  function writeAll(to: number, text: string): void {
    let rest = Buffer.from(text);
    while (rest.length > 0) {
      try {
        rest = rest.subarray(writeSync(to, rest));
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') return void (isClosed ||= to === descriptor);
        Atomics.wait(sleeper, 0, 0, RETRY_MS);
      }
    }
  }
  return {
    write: (text) => writeAll(descriptor, isTerminal ? harmlessText(text) : text),
    warn: (text) => writeAll(2, `scry: ${escapeLines(text)}\n`),
    isBehind: false,
    hasReader: () => !isClosed,
  };
}

/** Outside the viewer Ctrl+C is a real signal, which interrupts the work by itself. */
function interruptibly(work: () => void): boolean {
  work();
  return true;
}

/** `scry.here()` pauses in scry's own code, and shows the pause itself. */
function isAtProgramsDebugger(pause: Pause): boolean {
  if (isThrow(pause) || pause.hitBreakpoints?.length) return false;
  const { location } = pause.callFrames[0]!;
  return isDebuggerStatement(location) && !isScryFile(scriptById(location.scriptId)?.file ?? '');
}

class Supervisor {
  readonly #context: AgentContext;
  readonly #output: Output;
  readonly #viewer: ViewerPresenter | undefined;
  readonly #breaks: Breakpoint[];
  #probes: Breakpoint[];
  #isStopped = false;

  constructor(request: RunRequest) {
    const setup = { settings: useConfigFiles(request.configFiles) };
    const device = request.hasViewer ? findDevice() : undefined;
    this.#output = directOutput(request.printsTo === 'stdout' ? 1 : 2);
    this.#viewer =
      device &&
      new ViewerPresenter(request, setup, {
        join: () => joinSession(device, undefined),
        warn: (text) => this.#output.warn(text),
        onLeave: (ending, pick) => {
          if (ending.kind === 'failed') this.#output.warn(failureText(ending.error));
          for (const piece of pick) this.#output.write(piece);
          if (ending.kind === 'interrupted') process.kill(process.pid, 'SIGINT');
          if (!this.#isStopped) this.#endProbes();
        },
      });
    const printerEvents = {
      onLimit: () => this.#endProbes(),
      onError: (error: unknown) => this.#output.warn(failureText(error)),
    };
    const presenter = this.#viewer ?? new Printer(request, setup, this.#output, printerEvents);
    const context = (this.#context = { request, setup, presenter, interruptibly });

    const onStop = (pause: Pause, title?: string) =>
      this.#stop(() => showPause(context, pause, title, () => this.#goOn()));
    this.#probes = request.probes.map((place) => startProbe(context, place));
    this.#breaks = request.breaks.map((place) =>
      startBreak(context, place, { showsWaitingTab: false, onStop }),
    );
    listen({ onPause: (pause) => void (isAtProgramsDebugger(pause) && onStop(pause)) });
  }

  start(): void {
    const originOf = recordThrows();
    process.on('uncaughtExceptionMonitor', (uncaught) => {
      const { error, frames } = originOf(uncaught);
      if (frames.length === 0) this.#explainMissingFrames();
      this.#stop(() => {
        showStop(this.#context, { frames, thrown: { error } });
        this.#goOn();
      });
    });
    process.on('exit', () => this.#guarded(() => this.#onExit()));
    if (this.#probes.length > 0) this.#viewer?.open();
  }

  #explainMissingFrames(): void {
    const suspects = [...this.#probes, ...this.#breaks].filter((watch) => watch.mayHideThrows);
    if (suspects.length === 0) return;
    const places = suspects.map(({ place }) => placeName(place)).join(' or ');
    this.#output.warn(
      `this error has no frames. If it was thrown at ${places}, run again without --probe or --break there: watching a busy line hides its errors' frames`,
    );
  }

  #stop(show: () => void): void {
    if (this.#viewer?.isInTurn) return;
    this.#isStopped = true;
    try {
      show();
    } catch (error) {
      this.#output.warn(failureText(error));
      this.#goOn();
    }
  }

  #goOn(): void {
    this.#isStopped = false;
    if (this.#probes.length > 0) this.#viewer?.open();
  }

  #endProbes(): void {
    this.#reportFaults(this.#probes);
    for (const probe of this.#probes) probe.remove();
    this.#probes = [];
  }

  #onExit(): void {
    // Keep the viewer open, or the probes' records would be lost at exit.
    if (this.#viewer?.isOpen && this.#probes.length > 0) {
      this.#viewer.say('The program has ended');
      this.#viewer.block();
    }
    this.#reportFaults([...this.#probes, ...this.#breaks]);
  }

  #reportFaults(watches: readonly Breakpoint[]): void {
    for (const fault of watches.map(watchProblem)) if (fault) this.#output.warn(fault);
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#output.warn(failureText(error));
    }
  }
}

/** Called before the program is loaded. */
export function supervise(request: RunRequest): void {
  try {
    new Supervisor(request).start();
  } catch (error) {
    directOutput(2).warn(failureText(error));
    process.exit(1);
  }
}
