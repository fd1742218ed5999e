import { graphemes } from '#core/text/width.js';

const WORD_BEFORE = /[\p{L}\p{N}_$]*[^\p{L}\p{N}_$]*$/u;
const WORD_AFTER = /^[^\p{L}\p{N}_$]*[\p{L}\p{N}_$]*/u;
/** Enough for any word, and it keeps the patterns quick on a long pasted line. */
const MAX_WORD_LENGTH = 200;

/** The text of a prompt, with readline's editing keys. */
export class LineEditor {
  #before = '';
  #after = '';
  #lastCut = '';
  /** The line breaks that ended the latest paste, while nothing else has been done since. */
  #droppedBreaks = '';

  /** The text on each side of the caret. */
  get before(): string {
    return this.#before;
  }

  get after(): string {
    return this.#after;
  }

  get text(): string {
    return this.#before + this.#after;
  }

  replaceAll(text: string): void {
    this.#before = text;
    this.#after = this.#droppedBreaks = '';
  }

  /** Replaces what stands from `start` up to the cursor. */
  replaceFrom(start: number, text: string): void {
    this.#before = this.#before.slice(0, start) + text;
    this.#droppedBreaks = '';
  }

  insert(text: string): void {
    this.#before += text;
    this.#droppedBreaks = '';
  }

  /**
   * A copied line often ends in a line break, which would spoil a search or a file name. So breaks
   * at the end of the prompt are dropped, and put back if another paste follows at once.
   */
  paste(text: string): void {
    // Terminals send each line break of a paste as a carriage return.
    const pasted = this.#droppedBreaks + text.replace(/\r\n?/g, '\n');
    let end = pasted.length;
    while (this.#after === '' && pasted[end - 1] === '\n') end--;
    this.insert(pasted.slice(0, end));
    this.#droppedBreaks = pasted.slice(end);
  }

  /** Says whether the key is an editing key. */
  press(key: string): boolean {
    this.#droppedBreaks = '';
    const left = this.#before.slice(-MAX_WORD_LENGTH);
    const right = this.#after.slice(0, MAX_WORD_LENGTH);
    const characterBefore = -(graphemes(left).at(-1)?.length ?? 0);
    const characterAfter = graphemes(right)[0]?.length ?? 0;
    const wordBefore = -WORD_BEFORE.exec(left)![0].length;
    const wordAfter = WORD_AFTER.exec(right)![0].length;

    const actions: Record<string, () => void> = {
      'left ctrl+b': () => this.#move(characterBefore),
      'right ctrl+f': () => this.#move(characterAfter),
      'alt+b alt+left ctrl+left': () => this.#move(wordBefore),
      'alt+f alt+right ctrl+right': () => this.#move(wordAfter),
      'home ctrl+a': () => this.#move(-this.#before.length),
      'end ctrl+e': () => this.#move(this.#after.length),
      backspace: () => this.#remove(characterBefore),
      'delete ctrl+d': () => this.#remove(characterAfter),
      'ctrl+w': () => this.#cut(-/\S*\s*$/.exec(left)![0].length),
      'alt+backspace': () => this.#cut(wordBefore),
      'alt+d': () => this.#cut(wordAfter),
      'ctrl+u': () => this.#cut(-this.#before.length),
      'ctrl+k': () => this.#cut(this.#after.length),
      'ctrl+y': () => this.insert(this.#lastCut),
      space: () => this.insert(' '),
    };
    const action = Object.entries(actions).find(([keys]) => keys.split(' ').includes(key))?.[1];
    const isCharacter = [...key].length === 1;
    if (action) action();
    else if (isCharacter) this.insert(key);
    return action !== undefined || isCharacter;
  }

  #move(offset: number): void {
    const { text } = this;
    const position = this.#before.length + offset;
    this.#before = text.slice(0, position);
    this.#after = text.slice(position);
  }

  #remove(offset: number): string {
    if (offset < 0) this.#move(offset);
    const removed = this.#after.slice(0, Math.abs(offset));
    this.#after = this.#after.slice(removed.length);
    return removed;
  }

  #cut(offset: number): void {
    this.#lastCut = this.#remove(offset) || this.#lastCut;
  }
}
