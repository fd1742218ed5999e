import { ParseError } from './format.js';

const NAMES = new Map([
  ['\n', 'the end of the line'],
  ["'", 'a quote'],
]);

/** A parser's position in a text. Patterns must be sticky (`/y`). */
export class Cursor {
  offset = 0;

  constructor(readonly text: string) {}

  /** The next character, or `''` at the end. */
  get next(): string {
    return this.text.charAt(this.offset);
  }

  /** Consumes the pattern, if it matches at the cursor. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match ?? undefined;
  }

  /** Consumes the text or pattern, if it matches at the cursor. Returns whether it did. */
  skip(expected: string | RegExp): boolean {
    if (typeof expected === 'string') {
      const isHere = this.text.startsWith(expected, this.offset);
      if (isHere) this.offset += expected.length;
      return isHere;
    }
    expected.lastIndex = this.offset;
    const isHere = expected.test(this.text);
    if (isHere) this.offset = expected.lastIndex;
    return isHere;
  }

  unexpected(wanted: string): ParseError {
    const [found] = /^(?:\w+|[^])/u.exec(this.text.slice(this.offset, this.offset + 24)) ?? [];
    if (found === undefined) {
      return new ParseError(`expected ${wanted} but the input ends`, this.offset);
    }
    const what = NAMES.get(found) ?? `'${found}'`;
    return new ParseError(`expected ${wanted} but found ${what}`, this.offset);
  }
}
