import { loadBundle } from '#core/runtime/package-files.js';
import type { Progress } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import type { Input } from '../input/input.js';
import { STRAY_BYTES_ASSUMPTION } from '../input/utf8.js';
import type { ParsedInput } from '../parsed-input.js';
import { Indexer } from './scanner/indexer.js';
import { JsonDocument } from './json-document.js';
import { Slot } from './scanner/protocol.js';
import type { Dialect } from './scanner/scan.js';

export interface JsonOptions extends Dialect {
  /** Whether several top-level values are read as a log. */
  readonly isLog?: boolean;
  /** Whether it is the JSON Lines that `--merge` wrote. */
  readonly isMerged?: boolean;
  readonly guesses?: readonly string[];
}

/** JSON or JSON Lines, shown while it is being indexed. */
export class ParsedJson implements ParsedInput {
  readonly #indexer: Indexer;
  #document: JsonDocument;
  #shown: { readonly root: Node; readonly isSequence: boolean } | undefined;
  readonly #input: Input;
  readonly #options: JsonOptions;

  constructor(input: Input, options: JsonOptions) {
    this.#input = input;
    this.#options = options;
    this.#indexer = new Indexer(input, options);
    this.#document = this.#newDocument();
    void this.#indexer.scanStream(input);
  }

  get root(): Node {
    const { isSequence } = this.#document;
    if (this.#shown?.isSequence !== isSequence) {
      this.#shown = { root: this.#newRoot(), isSequence };
    }
    return this.#shown.root;
  }

  /** Whether there is a value to show, or the root is a list of lines that is still loading. */
  get hasRoot(): boolean {
    return (
      this.#document.topCount > 0 || (this.#options.linesUntilText === 0 && !this.#indexer.done)
    );
  }

  /** Whether the scan stopped at plain text between whole values. */
  get endsInText(): boolean {
    return this.#indexer.failure === undefined && this.#indexer.index.endsInText;
  }

  get fault(): string | undefined {
    return this.#document.fault;
  }

  get assumptions(): readonly string[] {
    const { state } = this.#indexer.index;
    return [
      ...(this.#options.guesses ?? []),
      ...(state[Slot.SawStrayByte] ? [STRAY_BYTES_ASSUMPTION] : []),
      ...(state[Slot.SawExtension]
        ? ['allowed comments, trailing commas and NaN (see --strict)']
        : []),
    ];
  }

  get progress(): Progress | undefined {
    return this.#indexer.progress;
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
    const document = new JsonDocument(this.#input.bytes, this.#indexer, this.#options);
    document.cache.preload();
    return document;
  }

  #newRoot(): Node {
    const document = this.#document;
    if (!this.#options.isLog || !document.isSequence) return document.root(ROOT_KEY);
    return loadBundle<typeof import('../log/log-bundle.js')>('log').logRoot(
      document,
      this.#options.isMerged,
    );
  }
}
