import { statSync } from 'node:fs';
import type { Progress } from '../support/task.js';
import type { Node } from '../tree/node.js';
import { arrayNode, ROOT_KEY } from '../tree/nodes.js';
import type { Completeness, Source, SourceChange } from '../tree/source.js';
import type { Input } from './input/input.js';
import { systemCause } from './input/system-errors.js';
import { EmptyInput, readInput, type Opened, type ReadOptions } from './read-input.js';

const POLL_MS = 200;

interface Origin extends ReadOptions {
  /** Absent for standard input. */
  readonly path: string | undefined;
  readonly follow: boolean;
  readonly openInput: () => Input;
}

interface Loaded extends Opened {
  readonly input: Input;
}

/** Differs once a regular file has been written to. Absent for anything else. */
function stampOf(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;
  } catch (error) {
    return systemCause(error);
  }
}

async function load(origin: Origin): Promise<Loaded> {
  const input = origin.openInput();
  try {
    return { input, ...(await readInput(input, origin)) };
  } catch (error) {
    input.close();
    throw error;
  }
}

/** A file or stream in a tab: tells of its growth, and reads it anew when it is rewritten. */
export class DocumentSource implements Source {
  root: Node;

  #listener: ((change: SourceChange) => void) | undefined;
  /** Why the file as it is now is not shown. The last good reading stays meanwhile. */
  #trouble: string | undefined;
  #poller: NodeJS.Timeout | undefined;
  /** Reading and reloading, one job after the other. */
  #work: Promise<void> = Promise.resolve();
  #isReloading = false;
  #closed = false;
  readonly #origin: Origin;
  #stamp: string | undefined;
  #loaded: Loaded | undefined;

  constructor(origin: Origin, stamp: string | undefined, loaded: Loaded | undefined) {
    this.#origin = origin;
    this.#stamp = stamp;
    this.#loaded = loaded;
    this.root = loaded?.reading.root ?? arrayNode(ROOT_KEY, []);
    this.#enqueue(() => this.#track());
    this.follow(origin.follow);
  }

  static async open(origin: Origin): Promise<DocumentSource> {
    const stamp = stampOf(origin.path);
    try {
      return new DocumentSource(origin, stamp, await load(origin));
    } catch (error) {
      // A log that is followed may have no line yet.
      if (!(error instanceof EmptyInput) || !origin.follow || stamp === undefined) throw error;
      return new DocumentSource(origin, stamp, undefined);
    }
  }

  get assumptions(): readonly string[] {
    if (!this.#loaded) return ['empty so far'];
    const { input, reading } = this.#loaded;
    return [...(input.assumption ? [input.assumption] : []), ...(reading.assumptions ?? [])];
  }

  get completeness(): Completeness {
    if (this.#isReloading) return 'loading';
    if (!this.#loaded?.reading.progress) return 'complete';
    const { input } = this.#loaded;
    return input.isPipe && !input.ended ? 'open' : 'loading';
  }

  get progress(): Progress | undefined {
    return this.#loaded?.reading.progress;
  }

  get fault(): string | undefined {
    return this.#trouble ?? this.#loaded?.reading.fault;
  }

  onChange(listener: (change: SourceChange) => void): void {
    this.#listener = listener;
  }

  async settled(): Promise<void> {
    for (let awaited; awaited !== this.#work;) await (awaited = this.#work);
  }

  refresh(): void {
    if (this.#closed || this.#isReloading) return;
    const stamp = stampOf(this.#origin.path);
    const isStandardInput = this.#origin.path === undefined;
    if (!isStandardInput && (stamp === undefined || stamp === this.#stamp)) return;
    this.#stamp = stamp;
    if (!this.#extend() && !isStandardInput) void this.#reload();
  }

  follow(on: boolean): void {
    clearInterval(this.#poller);
    if (on && !this.#closed) this.#poller = setInterval(() => this.refresh(), POLL_MS).unref();
  }

  close(): void {
    this.#closed = true;
    this.#listener = undefined;
    clearInterval(this.#poller);
    release(this.#loaded);
  }

  #enqueue(job: () => Promise<void>): void {
    this.#work = this.#work.then(job).catch((error) => this.#report(error));
  }

  /** Tells of each step of the reading, until its end. */
  async #track(): Promise<void> {
    const loaded = this.#loaded;
    if (!loaded) return;
    const { input, reading, wasMisjudged } = loaded;
    while (reading.progress) {
      await reading.progressed?.();
      if (this.#closed || this.#loaded !== loaded) return;
      this.#announce();
    }
    const readsAgain = await wasMisjudged?.();
    // What follows damage is never shown, and would only fill the disk.
    if (!readsAgain) input.stop?.();
    if (!readsAgain || this.#closed) return;
    const opened = await readInput(input, this.#origin);
    await reading.close?.();
    this.#adopt({ input, ...opened });
  }

  #extend(): boolean {
    const { input, reading } = this.#loaded ?? {};
    try {
      const size = input?.bytes.size;
      if (!reading?.resume || !input?.extend?.()) return false;
      if (input.bytes.size === size && this.#trouble === undefined) return true;
      this.#trouble = undefined;
      reading.resume();
    } catch {
      // It changed again meanwhile.
      return false;
    }
    this.#announce();
    this.#enqueue(() => this.#track());
    return true;
  }

  async #reload(): Promise<void> {
    this.#isReloading = true;
    const loading = load(this.#origin).then(
      (loaded) => {
        release(this.#loaded);
        this.#adopt(loaded);
      },
      (error) => this.#report(error),
    );
    this.#enqueue(() => loading);
    await loading;
    this.#isReloading = false;
  }

  #adopt(loaded: Loaded): void {
    if (this.#closed) return release(loaded);
    this.#loaded = loaded;
    this.#trouble = undefined;
    this.#announce();
    this.#enqueue(() => this.#track());
  }

  #report(error: unknown): void {
    this.#trouble = error instanceof EmptyInput ? 'the file is now empty' : systemCause(error);
    this.#listener?.('grew');
  }

  #announce(): void {
    const root = this.#loaded?.reading.root ?? this.root;
    const change = root === this.root ? 'grew' : 'replaced';
    this.root = root;
    this.#listener?.(change);
  }
}

/** The input is closed last, since a worker may still be reading through its descriptor. */
function release(loaded: Loaded | undefined): void {
  if (!loaded) return;
  const stopped = loaded.reading.close?.() ?? Promise.resolve();
  void stopped.then(() => loaded.input.close());
}
