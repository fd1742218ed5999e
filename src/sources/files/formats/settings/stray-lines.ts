import { stringValue, type Member } from '../value-tree.js';

/** The lines of a settings file that set nothing. They get rows, but are no part of its data. */
export class StrayLines {
  readonly #text: string;
  #count = 0;
  #firstLine = 0;
  /** The line number and offset of the last stray line. */
  #line = 1;
  #offset = 0;

  constructor(text: string) {
    this.#text = text;
  }

  get notice(): string | undefined {
    if (this.#count === 0) return undefined;
    if (this.#count === 1) return `line ${this.#firstLine} is not a setting`;
    return `line ${this.#firstLine} and ${this.#count - 1} more are not settings`;
  }

  /** Lines must be added in their order. */
  add(offset: number, content: string): Member {
    for (; this.#offset < offset; this.#offset++) {
      if (this.#text[this.#offset] === '\n') this.#line++;
    }
    if (this.#count === 0) this.#firstLine = this.#line;
    this.#count++;
    const value = { ...stringValue(content), note: 'not a setting' };
    return { key: `line ${this.#line}`, value, isMetadata: true };
  }
}
