// A copy of what the program prints during steps. The output itself goes where it always does.
import { format, stripVTControlCharacters } from 'node:util';
import { patch } from '#core/runtime/patch.js';
import { realProcess } from '#terminal/real-process.js';
import { divert } from '#terminal/sharing/held-descriptors.js';

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 10_000;
const CONSOLE_METHODS = ['log', 'info', 'debug', 'warn', 'error'];

type Method = (...args: unknown[]) => unknown;

function textOf([chunk]: readonly unknown[]): string {
  return chunk instanceof Uint8Array ? Buffer.from(chunk).toString() : String(chunk);
}

export class PrintedLines {
  /** The latest ones. */
  readonly lines: string[] = [];
  dropped = 0;
  #isLineOpen = false;
  #writes = 0;
  #isCopying = false;

  /** Copies the output until the returned function is called. */
  start(): () => void {
    const { stdout, stderr } = realProcess();
    const copyBytes = (_descriptor: number, bytes: Buffer) => {
      this.#add(bytes.toString());
      return false;
    };
    const restorers = [
      divert('write', copyBytes),
      divert('writeSync', copyBytes),
      ...[stdout, stderr].map((stream) => this.#copyCalls(stream, 'write', textOf)),
      // A test runner's console does not write to the streams.
      ...CONSOLE_METHODS.map((name) =>
        this.#copyCalls(console, name, (args) => `${format(...args)}\n`),
      ),
    ];
    this.#isCopying = true;
    return () => {
      this.#isCopying = false;
      for (const restore of restorers) restore();
    };
  }

  /** Copies a call's text, unless it has reached a lower level that is copied too. */
  #copyCalls(owner: object, name: string, describe: (args: unknown[]) => string): () => void {
    const original = Reflect.get(owner, name) as Method;
    return patch(owner, name, (...args: unknown[]) => {
      const writesBefore = this.#writes;
      const result = original.apply(owner, args);
      if (this.#isCopying && this.#writes === writesBefore) this.#add(describe(args));
      return result;
    });
  }

  #add(text: string): void {
    if (!this.#isCopying) return;
    this.#writes++;
    const start = this.#isLineOpen ? this.lines.pop()! : '';
    const added = (start + stripVTControlCharacters(text)).split(/\r?\n/);
    this.#isLineOpen = added.at(-1) !== '';
    if (!this.#isLineOpen) added.pop();
    for (const line of added) this.lines.push(line.slice(0, MAX_LINE_LENGTH));
    this.dropped += this.lines.splice(0, this.lines.length - MAX_LINES).length;
  }
}
