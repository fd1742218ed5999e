// The passes of a probed line, as a source that grows.
import { groupDigits, plural } from '#core/text/numbers.js';
import { span } from '#core/text/spans.js';
import type { Node } from '#core/tree/node.js';
import { indexKey, ROOT_KEY, containerNode } from '#core/tree/nodes.js';
import type { Source, SourceChange } from '#core/tree/source.js';
import type { Reader } from '#sources/values/reader.js';

const MAX_PASSES = 1000;
const REFRESH_MS = 100;

/** `14:03:07.412`, without the cost of loading `Intl`. */
function clockTime(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

export class ProbeLog implements Source {
  readonly #reader: Reader;
  readonly #waitingText: () => string;
  readonly #passes: { pass: unknown; time: number }[] = [];
  #total = 0;
  #root: Node | undefined;
  #listener: ((change: SourceChange) => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(reader: Reader, waitingText: () => string) {
    this.#reader = reader;
    this.#waitingText = waitingText;
  }

  get root(): Node {
    return (this.#root ??= this.#read());
  }

  get hasNewPasses(): boolean {
    return this.#timer !== undefined;
  }

  add(pass: unknown): void {
    this.#total++;
    this.#passes.push({ pass, time: Date.now() });
    if (this.#passes.length > MAX_PASSES) this.#passes.shift();
    this.#timer ??= setTimeout(() => this.refresh(), REFRESH_MS).unref();
  }

  refresh(): void {
    clearTimeout(this.#timer);
    this.#timer = this.#root = undefined;
    this.#listener?.('replaced');
  }

  onChange(listener: (change: SourceChange) => void): void {
    this.#listener = listener;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#listener = undefined;
  }

  #heading(): string {
    if (this.#total === 0) return this.#waitingText();
    const passes = plural(this.#total, 'pass', 'passes');
    const kept = this.#total > MAX_PASSES ? `the newest ${groupDigits(MAX_PASSES)} of ` : '';
    return `${kept}${passes}; objects are live, not copies`;
  }

  /** A row is keyed by its pass, so that the cursor stays on it when older ones are dropped. */
  #read(): Node {
    const passes = [...this.#passes];
    const dropped = this.#total - passes.length;
    const heading = this.#heading();
    const at = (index: number) => {
      const { pass, time } = passes[index]!;
      return this.#reader.node(pass, indexKey(dropped + index), { note: clockTime(time) });
    };
    return {
      ...containerNode(ROOT_KEY, 'array'),
      children: { count: passes.length, at },
      value: () => passes.map(({ pass }) => pass),
      summary: () => [span(heading, 'muted')],
      reread: () => this.#read(),
    };
  }
}
