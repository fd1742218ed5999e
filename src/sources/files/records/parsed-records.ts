import type { Progress } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import type { Input } from '../input/input.js';
import { STRAY_BYTES_ASSUMPTION } from '../input/utf8.js';
import type { ParsedInput } from '../parsed-input.js';
import { IndexedRecords } from './indexed-records.js';
import type { RecordFormat } from './record-format.js';
import { RecordIndex } from './record-index.js';
import { RecordList } from './record-list.js';

interface RecordsStart {
  /** The offset of the first record. */
  readonly start: number;
  readonly assumptions?: readonly string[];
  /** False if what precedes the records may yet change when the file grows. */
  readonly canResume?: boolean;
}

/** CSV or text, shown while it is being indexed. */
export class ParsedRecords implements ParsedInput {
  root: Node;
  readonly resume: (() => void) | undefined;

  readonly #index: RecordIndex;
  readonly #assumptions: readonly string[];

  constructor(
    input: Input,
    format: RecordFormat,
    { start, assumptions = [], canResume = true }: RecordsStart,
  ) {
    const index = new RecordIndex(input, format, start);
    const newRoot = () => new RecordList(ROOT_KEY, new IndexedRecords(input.bytes, index, format));
    const resume = () => {
      const withdrewRows = index.reopen();
      if (withdrewRows) this.root = newRoot();
    };
    this.#index = index;
    this.#assumptions = assumptions;
    this.root = newRoot();
    this.resume = canResume ? resume : undefined;
    void index.scanStream(input);
  }

  get fault(): string | undefined {
    return this.#index.failure;
  }

  get assumptions(): readonly string[] {
    const notices = [
      ...this.#assumptions,
      ...this.#index.guesses.values(),
      ...(this.#index.sawStrayByte ? [STRAY_BYTES_ASSUMPTION] : []),
    ];
    return [...new Set(notices)];
  }

  get progress(): Progress | undefined {
    return this.#index.progress;
  }

  progressed(): Promise<void> {
    return this.#index.progressed();
  }

  close(): Promise<void> {
    return this.#index.close();
  }
}
