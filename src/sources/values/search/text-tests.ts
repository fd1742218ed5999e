// Tries a pattern on many texts at a time, since each run under a time limit has a cost.
import { orColorCodes } from '#core/search/needle.js';
import type { Pattern } from '#core/search/pattern.js';
import { matcherOf, mayBeInNumber } from '../contents/seek-element.js';
import { primitiveText } from '../classify.js';

const MAX_WAITING_TEXTS = 2000;
const MAX_KNOWN_NAMES = 20_000;

/** Each text belongs to a subject, which `onMatch` gets if the text may match. */
export class TextTests<Subject> {
  readonly #testAll: (texts: readonly string[]) => boolean[];
  readonly #onMatch: (subject: Subject) => void;
  readonly #mayMatchNumber: boolean;
  readonly #verdictsOnNames = new Map<string, boolean>();
  #texts: string[] = [];
  #subjects: Subject[] = [];
  /** The positions of the waiting texts that are names. */
  #namePositions: number[] = [];

  /** A pattern that reads a row's punctuation must have a needle: only that is in the bare texts. */
  constructor(pattern: Pattern, onMatch: (subject: Subject) => void) {
    const matcher = pattern.readsPunctuation && matcherOf(orColorCodes(pattern.needle!));
    this.#testAll = (texts) =>
      matcher ? texts.map((text) => matcher.test(text)) : pattern.testAll(texts);
    this.#onMatch = onMatch;
    this.#mayMatchNumber = !pattern.needle || mayBeInNumber(pattern.needle);
  }

  add(text: string, subject: Subject): void {
    this.#subjects.push(subject);
    if (this.#texts.push(text) >= MAX_WAITING_TEXTS) this.flush();
  }

  addValue(value: unknown, subject: Subject): void {
    if (typeof value === 'string') this.add(value, subject);
    else if (typeof value !== 'number') this.addName(primitiveText(value), subject);
    else if (this.#mayMatchNumber) this.add(primitiveText(value), subject);
  }

  /** For a text that many subjects have, such as the name of a field. */
  addName(name: string, subject: Subject): void {
    const verdict = this.#verdictsOnNames.get(name);
    if (verdict) this.#onMatch(subject);
    if (verdict !== undefined) return;
    if (this.#verdictsOnNames.size < MAX_KNOWN_NAMES) this.#namePositions.push(this.#texts.length);
    this.add(name, subject);
  }

  flush(): void {
    if (this.#texts.length === 0) return;
    const [texts, subjects, namePositions] = [this.#texts, this.#subjects, this.#namePositions];
    [this.#texts, this.#subjects, this.#namePositions] = [[], [], []];
    const verdicts = this.#testAll(texts);
    for (const at of namePositions) this.#verdictsOnNames.set(texts[at]!, verdicts[at]!);
    verdicts.forEach((isMatch, at) => isMatch && this.#onMatch(subjects[at]!));
  }
}
