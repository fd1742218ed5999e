import type { Progress } from '../../support/task.js';
import type { Node } from '../../tree/node.js';
import { ROOT_KEY } from '../../tree/nodes.js';
import type { Input } from '../input/input.js';
import { STRAY_BYTES_ASSUMPTION } from '../input/utf8.js';
import type { Reading } from '../reading.js';
import { Indexer } from './indexer.js';
import { JsonDocument } from './json-document.js';
import { Slot } from './protocol.js';
import type { Dialect } from './scan.js';

/** JSON or JSON Lines, shown while it is being indexed. */
export class JsonReading implements Reading {
  readonly #indexer: Indexer;
  #document: JsonDocument;
  #shown: { readonly root: Node; readonly isSequence: boolean } | undefined;
  readonly #input: Input;
  readonly #dialect: Dialect;
  readonly #guesses: readonly string[];

  constructor(input: Input, dialect: Dialect, guesses: readonly string[]) {
    this.#input = input;
    this.#dialect = dialect;
    this.#guesses = guesses;
    this.#indexer = new Indexer(input, dialect);
    this.#document = this.#newDocument();
    void this.#feed();
  }

  get root(): Node {
    const { isSequence } = this.#document;
    if (this.#shown?.isSequence !== isSequence) {
      this.#shown = { root: this.#document.root(ROOT_KEY), isSequence };
    }
    return this.#shown.root;
  }

  /** Whether there is a value to show, or a first line is known to be on its way. */
  get hasRoot(): boolean {
    return (
      this.#document.topCount > 0 || (this.#dialect.linesUntilText === 0 && !this.#indexer.done)
    );
  }

  get fault(): string | undefined {
    return this.#document.fault;
  }

  get assumptions(): readonly string[] {
    const { state } = this.#indexer.index;
    return [
      ...this.#guesses,
      ...(state[Slot.SawStrayByte] ? [STRAY_BYTES_ASSUMPTION] : []),
      ...(state[Slot.SawExtension] ? ['allowed comments, trailing commas and NaN'] : []),
    ];
  }

  get progress(): Progress | undefined {
    if (this.#indexer.done) return undefined;
    const { ended, bytes } = this.#input;
    const done = this.#indexer.index.position;
    return ended ? { label: 'Indexing', done, total: bytes.size } : { label: 'Reading', done };
  }

  progressed(): Promise<void> {
    return this.#indexer.progressed();
  }

  resume(): void {
    if (!this.#indexer.reopen()) return;
    this.#document = this.#newDocument();
    this.#shown = undefined;
  }

  close(): Promise<void> {
    return this.#indexer.close();
  }

  #newDocument(): JsonDocument {
    const document = new JsonDocument(this.#input.bytes, this.#indexer, this.#dialect);
    document.cache.preload();
    return document;
  }

  async #feed(): Promise<void> {
    while (!this.#input.ended && !this.#indexer.done) {
      await this.#input.arrival();
      this.#indexer.wake();
    }
  }
}
