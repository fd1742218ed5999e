// Logs and prose often parse as YAML, but lose words that way. This rejects such a guess.
import type { Event } from 'js-yaml';
import { EVENT_ID, SCALAR_STYLE } from './js-yaml.js';
import type { Piece } from './yaml-pieces.js';
import { ScalarType, wordOf } from './yaml-scalars.js';
import { lineAt } from '../../faults.js';

/** Syntax that is rare outside YAML: a document marker, a block scalar, or nesting. */
const STRUCTURE =
  /^(?:---$|%YAML| *- [\w.-]+: )|: [|>][-+]?$|:(?: +[&!]\S+)?\n(?:- | +(?:- |\S+:\s))/m;
const STRUCTURE_HEAD_LENGTH = 2 ** 16;

/** A comment after something else on its line, and the character that touches its `#`. */
const TRAILING_COMMENT = /(?:^|[^\s#])[ \t]+#([^\s#])?/;

export class YamlGuessCheck {
  /** The first reason found to reject the guess. */
  rejection: string | undefined;
  /** Names the first comment that, in a flat list of keys, might be a part of the value. */
  notice: string | undefined;

  readonly #text: string;
  /** Whether `STRUCTURE` is absent. Then what YAML would drop or rewrite counts against it. */
  readonly isFlat: boolean;
  readonly #anchors = new Map<string, number>();
  readonly #aliases = new Set<string>();
  /** The end of the last scalar. Comments lie between scalars. */
  #offset = 0;
  /** Whether the last scalar was unquoted text, which `#tag` might continue. */
  #followsWords = false;

  constructor(text: string) {
    this.#text = text;
    this.isFlat = !STRUCTURE.test(text.slice(0, STRUCTURE_HEAD_LENGTH));
  }

  add({ events, shift }: Piece): void {
    let previous: Event | undefined;
    for (const event of events) {
      const isDocument = previous?.type === EVENT_ID.DOCUMENT;
      previous = event;
      if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) continue;
      if (this.isFlat && event.anchorStart >= 0) {
        const name = this.#text.slice(event.anchorStart + shift, event.anchorEnd + shift);
        if (event.type === EVENT_ID.ALIAS) this.#aliases.add(name);
        else this.#anchors.set(name, event.anchorStart + shift);
      }
      if (event.type === EVENT_ID.ALIAS) continue;
      if (
        this.isFlat &&
        event.tagStart >= 0 &&
        this.#text.startsWith('!!', event.tagStart + shift)
      ) {
        this.#reject('a tag would be dropped', event.tagStart + shift);
      }
      if (event.type !== EVENT_ID.SCALAR || event.valueStart < 0) continue;
      const start = event.valueStart + shift;
      this.#checkGap(start);
      this.#offset = event.valueEnd + shift;
      this.#followsWords = false;
      if (event.style !== SCALAR_STYLE.PLAIN) continue;
      if (this.isFlat) this.#checkPlain(start);
      // A whole document of plain words, such as the body below a Markdown file's front matter.
      const isProse = isDocument && /\s/.test(this.#text.slice(start, this.#offset));
      if (isProse) this.#reject('there is prose', start);
    }
  }

  finish(): void {
    this.#checkGap(this.#text.length);
    for (const [name, offset] of this.#anchors) {
      if (!this.#aliases.has(name)) this.#reject(`&${name} would be dropped`, offset);
    }
  }

  #reject(reason: string, offset: number): void {
    this.rejection ??= `${reason} at line ${lineAt(this.#text, offset)}`;
  }

  #checkGap(end: number): void {
    const start = this.#offset;
    const gap = this.#text.slice(start, end);
    if (!gap.includes('#')) return;
    const startsLine = start === 0 || this.#text[start - 1] === '\n';
    for (const [index, line] of gap.split('\n').entries()) {
      const isWholeLine = (index > 0 || startsLine) && line.trimStart().startsWith('#');
      const comment = isWholeLine ? null : TRAILING_COMMENT.exec(line);
      if (comment) this.#checkComment(comment[1] ?? '', start + gap.indexOf(line));
    }
  }

  /** `#12` and `#urgent` are more likely data than comments. */
  #checkComment(firstCharacter: string, offset: number): void {
    if (/\d/.test(firstCharacter) || (this.#followsWords && firstCharacter !== '')) {
      this.#reject('the text after # would be dropped', offset);
    } else if (this.isFlat) {
      this.notice ??= `took the text after # at line ${lineAt(this.#text, offset)} as a comment`;
    }
  }

  #checkPlain(start: number): void {
    const text = this.#text.slice(start, this.#offset);
    const word = wordOf(text, ScalarType.Yaml12);
    this.#followsWords = word === undefined;
    if (text.includes('\n')) this.#reject('lines would be joined', start);
    if (word !== undefined && /\d/.test(text) && !word.includes(text.replace(/^\+/, ''))) {
      this.#reject(`${text} would become ${word}`, start);
    }
  }
}
