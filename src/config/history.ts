import { appendToLog, readLog } from './state-log.js';

export const MAX_ENTRIES = 1000;
const MAX_FILE_BYTES = 512 * 1024;

/** What was typed at one kind of prompt, in this process and in others. */
export class History {
  readonly #file: string;
  readonly #unsaved: string[] = [];

  constructor(kind: string) {
    this.#file = `history-${kind}.v1.jsonl`;
  }

  /** Newest first, each once. */
  entries(): string[] {
    const stored = readLog(this.#file).filter((entry) => typeof entry === 'string');
    return [...new Set([...stored, ...this.#unsaved].reverse())].slice(0, MAX_ENTRIES);
  }

  /** An entry that starts with a space is not stored. */
  add(entry: string): void {
    if (entry === '' || entry.startsWith(' ') || entry === this.entries()[0]) return;
    if (!appendToLog(this.#file, entry, MAX_FILE_BYTES)) this.#unsaved.push(entry);
  }
}
