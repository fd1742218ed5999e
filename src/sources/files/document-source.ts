import { statSync } from 'node:fs';
import { InputError } from '#core/errors.js';
import type { Progress } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { arrayNode, ROOT_KEY } from '#core/tree/nodes.js';
import type { Completeness, Source, SourceChange } from '#core/tree/source.js';
import type { Input } from './input/input.js';
import { systemCause } from './input/system-errors.js';
import { withLikelyCause } from './detection/likely-cause.js';
import { EmptyInput, type ParseOptions } from './parse-as.js';
import { parseInput } from './parse-input.js';
import type { FormatRecheck, Opened } from './parsed-input.js';

const POLL_MS = 200;

interface Origin extends ParseOptions {
  readonly follow: boolean;
  readonly mayBeEmpty?: boolean;
  readonly openInput: () => Input;
  readonly onClose?: () => void;
}

/** A stamp that changes when a regular file is written. Absent for other kinds of input. */
function stampOf(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;
  } catch (error) {
    return systemCause(error);
  }
}

async function load(origin: Origin): Promise<Opened> {
  const input = origin.openInput();
  try {
    return await parseInput(input, origin);
  } catch (error) {
    if (error instanceof InputError) {
      error.message = withLikelyCause(error.message, input.bytes, origin.chosen ?? origin.named);
    }
    input.close();
    throw error;
  }
}

/** A file or stream as a `Source`: reports its growth, and reloads it when it is rewritten. */
export class DocumentSource implements Source {
  root: Node;

  #listener: ((change: SourceChange) => void) | undefined;
  /** Why the file's current content cannot be read. The previous content stays on screen. */
  #reloadError: string | undefined;
  /** Caches the fault's text with its likely cause, since finding the cause reads the file. */
  #faultWithCause: { readonly fault: string; readonly text: string } | undefined;
  #poller: NodeJS.Timeout | undefined;
  /** The queue of read and reload jobs. */
  #work: Promise<void> = Promise.resolve();
  #isReloading = false;
  #closed = false;
  readonly #origin: Origin;
  #stamp: string | undefined;
  #opened: Opened | undefined;

  constructor(origin: Origin, stamp: string | undefined, opened: Opened | undefined) {
    this.#origin = origin;
    this.#stamp = stamp;
    this.#opened = opened;
    this.root = opened?.parsed.root ?? arrayNode(ROOT_KEY, []);
    this.#enqueue(() => this.#track());
    this.follow(origin.follow);
  }

  static async open(origin: Origin): Promise<DocumentSource> {
    const stamp = stampOf(origin.path);
    try {
      return new DocumentSource(origin, stamp, await load(origin));
    } catch (error) {
      // A log that is followed may have no line yet.
      const mayBeEmpty = origin.mayBeEmpty || (origin.follow && stamp !== undefined);
      if (!(error instanceof EmptyInput) || !mayBeEmpty) throw error;
      return new DocumentSource(origin, stamp, undefined);
    }
  }

  get assumptions(): readonly string[] {
    if (!this.#opened) return ['empty so far'];
    const { input, parsed } = this.#opened;
    return [...(input.assumptions ?? []), ...(parsed.assumptions ?? [])];
  }

  get completeness(): Completeness {
    if (this.#isReloading) return 'loading';
    if (!this.#opened) return 'complete';
    const { input, parsed, recheck } = this.#opened;
    if (!parsed.progress && !recheck?.isDue()) return 'complete';
    return input.isPipe && !input.ended ? 'open' : 'loading';
  }

  get progress(): Progress | undefined {
    return this.#opened?.parsed.progress;
  }

  get fault(): string | undefined {
    if (this.#reloadError !== undefined || !this.#opened) return this.#reloadError;
    const { fault } = this.#opened.parsed;
    if (fault === undefined) return undefined;
    if (this.#faultWithCause?.fault !== fault) {
      const { chosen, named } = this.#origin;
      const text = withLikelyCause(fault, this.#opened.input.bytes, chosen ?? named);
      this.#faultWithCause = { fault, text };
    }
    return this.#faultWithCause.text;
  }

  onChange(listener: (change: SourceChange) => void): void {
    this.#listener = listener;
  }

  async settled(): Promise<void> {
    // A job may add another.
    let awaited: Promise<void>;
    do {
      awaited = this.#work;
      await awaited;
    } while (awaited !== this.#work);
  }

  refresh(): void {
    if (this.#closed || this.#isReloading) return;
    const stamp = stampOf(this.#origin.path);
    const { path, isMerged } = this.#origin;
    if (path !== undefined && (stamp === undefined || stamp === this.#stamp)) return;
    this.#stamp = stamp;
    const wasExtended = this.#extend();
    // Standard input cannot be read a second time.
    if (!wasExtended && (path !== undefined || isMerged)) this.#reload();
  }

  follow(on: boolean): void {
    clearInterval(this.#poller);
    if (on && !this.#closed) this.#poller = setInterval(() => this.refresh(), POLL_MS).unref();
  }

  close(): void {
    this.#closed = true;
    this.#listener = undefined;
    clearInterval(this.#poller);
    release(this.#opened);
    this.#origin.onClose?.();
  }

  #enqueue(job: () => Promise<void>): void {
    this.#work = this.#work.then(job).catch((error) => this.#reportError(error));
  }

  #shows(opened: Opened): boolean {
    return !this.#closed && this.#opened === opened;
  }

  /** Notifies the listener after each step of parsing, until parsing ends. */
  async #track(): Promise<void> {
    const opened = this.#opened;
    if (!opened) return;
    const { input, parsed, recheck } = opened;
    while (parsed.progress) {
      await parsed.progressed?.();
      if (!this.#shows(opened)) return;
      this.#notify();
    }
    if (recheck?.isDue()) await this.#recheckFormat(opened, recheck);
    // What follows damage is never shown, and would only fill the disk.
    if (this.#opened?.parsed === parsed) input.stop?.();
  }

  async #recheckFormat(opened: Opened, recheck: FormatRecheck): Promise<void> {
    try {
      const better = await recheck.run();
      if (!this.#shows(opened)) return await better?.parsed.close?.();
      if (!better) return this.#notify();
      void opened.parsed.close?.();
      this.#adopt(better);
    } catch (error) {
      if (!this.#shows(opened)) return;
      this.#opened = { ...opened, recheck: undefined };
      this.#reportError(error);
    }
  }

  /** Continues parsing a file that was appended to. Returns false if it must be reloaded. */
  #extend(): boolean {
    if (!this.#opened?.parsed.resume) return false;
    const { input, parsed } = this.#opened;
    try {
      const { size } = input.bytes;
      const isAppended = input.extend?.();
      if (!isAppended) return false;
      if (input.bytes.size === size && this.#reloadError === undefined) return true;
      this.#reloadError = undefined;
      parsed.resume?.();
    } catch {
      // The file changed again meanwhile.
      return false;
    }
    this.#notify();
    this.#enqueue(() => this.#track());
    return true;
  }

  #reload(): void {
    this.#isReloading = true;
    this.#listener?.('grew');
    const loading = load(this.#origin).then(
      (opened) => {
        this.#isReloading = false;
        release(this.#opened);
        this.#adopt(opened);
      },
      (error) => {
        this.#isReloading = false;
        this.#reportError(error);
      },
    );
    this.#enqueue(() => loading);
  }

  #adopt(opened: Opened): void {
    if (this.#closed) return release(opened);
    this.#opened = opened;
    this.#reloadError = undefined;
    this.#notify();
    this.#enqueue(() => this.#track());
  }

  #reportError(error: unknown): void {
    const isEmpty = error instanceof EmptyInput;
    if (isEmpty && this.#origin.isMerged && !this.#opened) return this.#listener?.('grew');
    this.#reloadError = isEmpty ? 'the file is now empty' : systemCause(error);
    this.#listener?.('grew');
  }

  #notify(): void {
    const root = this.#opened?.parsed.root ?? this.root;
    const change = root === this.root ? 'grew' : 'replaced';
    this.root = root;
    this.#listener?.(change);
  }
}

/** The input is closed last, since a worker may still be reading through its descriptor. */
function release(opened: Opened | undefined): void {
  if (!opened) return;
  const stopped = opened.parsed.close?.() ?? Promise.resolve();
  void stopped.then(() => opened.input.close());
}
