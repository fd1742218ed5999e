// The screen passes keys to a program, which then asks for the clipboard or the editor. This tells
// whether a key really asked for that. It goes by the default keys, since the program could lie.
import type { Frame } from '../device-events.js';
import { meaningOf, type Service } from '../key-meanings.js';
import { KeyDecoder } from '../keyboard/key-decoder.js';

/** A request lasts until the next key, and at least this long, since keys may be typed ahead. */
const MIN_LIFETIME_MS = 3000;
const CLOSING_KEYS = ['enter', 'escape', 'ctrl+c'];

interface KeyRequest {
  /** `any` is from a key that only the user's config can have bound, or from the finder. */
  readonly service: Service | 'any';
  readonly typedAt: number;
}

export class KeyRequests {
  readonly #decoder = new KeyDecoder();
  #requests: KeyRequest[] = [];
  #prefix = '';
  /** What is typed at a prompt is text, and asks for nothing. */
  #isAtPrompt = false;
  #isInFinder = false;

  noteFrame({ caret }: Pick<Frame, 'caret'>): void {
    this.#isAtPrompt = Boolean(caret);
    // The user may have bound the finder's key to something else.
    this.#isInFinder &&= this.#isAtPrompt;
  }

  noteInput(chunk: Uint8Array): void {
    const overdue = this.#decoder.flushDueIn === 0 ? this.#decoder.flush() : [];
    for (const event of [...overdue, ...this.#decoder.push(chunk)]) {
      if (event.type === 'key') this.#noteKey(event.key);
    }
  }

  /** Whether a key asked for the service. Each key is good for one use. */
  take(service: Service): boolean {
    const index = this.#requests.findIndex((each) => [service, 'any'].includes(each.service));
    if (index >= 0) this.#requests.splice(index, 1);
    return index >= 0;
  }

  #noteKey(key: string): void {
    const typedAt = performance.now();
    this.#requests = this.#requests.filter((each) => typedAt - each.typedAt < MIN_LIFETIME_MS);
    const service =
      this.#isAtPrompt || this.#isInFinder ? this.#inPrompt(key) : this.#inViewer(key);
    if (service) this.#requests.push({ service, typedAt });
  }

  #inPrompt(key: string): KeyRequest['service'] | undefined {
    const runsCommand = this.#isInFinder && key === 'enter';
    if (CLOSING_KEYS.includes(key)) this.#isAtPrompt = this.#isInFinder = false;
    if (runsCommand) return 'any';
    return key === 'ctrl+z' ? 'suspend' : undefined;
  }

  #inViewer(key: string): KeyRequest['service'] | undefined {
    const sequence = this.#prefix + key;
    const meaning = meaningOf(sequence);
    this.#prefix = meaning === 'prefix' ? `${sequence} ` : '';
    this.#isInFinder = meaning === 'finder';
    if (meaning === 'prefix' || meaning === 'finder' || meaning === 'other') return undefined;
    return meaning === 'unbound' ? 'any' : meaning;
  }
}
