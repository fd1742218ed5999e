import { Damage } from './format.js';

const NAMES = new Map([
  ['\n', 'the end of the line'],
  ["'", 'a quote'],
]);

/** A place in a text that a parser moves through. Its patterns must be sticky. */
export class Cursor {
  offset = 0;

  constructor(readonly text: string) {}

  /** The next character, or nothing at the end. */
  get next(): string {
    return this.text.charAt(this.offset);
  }

  /** Moves past the pattern, if it stands here. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match ?? undefined;
  }

  /** Moves past the text or pattern, if it stands here, and tells whether it did. */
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

  unexpected(wanted: string): Damage {
    const [found] = /^(?:\w+|[^])/u.exec(this.text.slice(this.offset, this.offset + 24)) ?? [];
    if (found === undefined) {
      return new Damage(`expected ${wanted} but the input ends`, this.offset);
    }
    const what = NAMES.get(found) ?? `'${found}'`;
    return new Damage(`expected ${wanted} but found ${what}`, this.offset);
  }
}
