import { span, type Span } from '../text/spans.js';

/** Joins the items of a preview until they fill their room, and marks that more was left out. */
export class PreviewBuilder {
  readonly spans: Span[] = [];
  readonly #separator: Span;
  #room: number;

  /** `room` is in characters. The item that crosses it is kept whole, for the screen to cut. */
  constructor(room: number, separator: string) {
    this.#room = room;
    this.#separator = span(separator, 'muted');
  }

  get isFull(): boolean {
    return this.#room <= 0;
  }

  add(item: readonly Span[]): void {
    if (this.spans.length > 0) this.#push(this.#separator);
    for (const part of item) this.#push(part);
  }

  markRest(): void {
    this.add([span('…', 'muted')]);
  }

  #push(part: Span): void {
    this.spans.push(part);
    this.#room -= part.text.length;
  }
}
