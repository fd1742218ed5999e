import type { Lens, LensOutput } from './lens.js';
import { wait, type Progress, type Task } from '../support/task.js';
import type { Colors } from '../text/theme.js';
import type { Key, Node } from '../tree/node.js';
import { lazyValueOf } from '../tree/nodes.js';
import { displayPath, keyValue } from '../tree/path.js';

interface LensInput {
  readonly node: Node;
  /** The path from the root to its row. */
  readonly keys: readonly Key[];
  readonly width: number;
  readonly colors: Colors;
}

const LONGEST_LAZY_STRING = 1 << 20;

function valueFor(lens: Lens, node: Node): unknown {
  if (!lens.lazy) return node.value();
  if (node.kind === 'string' && node.textChunks) return node.text(LONGEST_LAZY_STRING);
  return lazyValueOf(node);
}

/** A lens whose test throws is taken to apply, so that the error is seen. */
export function lensApplies(lens: Lens, node: Node): boolean {
  try {
    return !lens.when || Boolean(lens.when(valueFor(lens, node), { node }));
  } catch {
    return true;
  }
}

function* splitLines(text: string): Iterable<string> {
  let start = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
    yield text.slice(start, text[end - 1] === '\r' ? end - 1 : end);
    start = end + 1;
  }
  if (start < text.length || text === '') yield text.slice(start);
}

type Item = string | Progress | undefined;

function isPause(item: unknown): item is Progress | undefined {
  return item === undefined || typeof (item as Progress | null)?.done === 'number';
}

function* itemsOf(output: LensOutput): Generator<Item, void, unknown> {
  if (typeof output === 'string') {
    yield* splitLines(output);
    return;
  }
  if (typeof output?.[Symbol.iterator] !== 'function') {
    throw new TypeError(
      'render must return a string, an iterable of lines, or a promise of either',
    );
  }
  // A lens in plain JavaScript may well yield numbers.
  for (const item of output as Iterable<Item | number>) {
    if (isPause(item)) yield item;
    else yield* splitLines(String(item));
  }
}

/** Calls the lens. Its lines are then pulled one by one, with pauses among them. */
export function* startLens(
  lens: Lens,
  { node, keys, width, colors }: LensInput,
  signal: AbortSignal,
): Task<Generator<Item, void, unknown>> {
  const value = valueFor(lens, node);
  lens.when?.(value, { node });
  const key = keyValue(keys.at(-1)!);
  const output = lens.render(value, { key, path: displayPath(keys), width, colors, signal, node });
  const isPromise = typeof (output as Partial<PromiseLike<unknown>> | null)?.then === 'function';
  if (!isPromise) return itemsOf(output as LensOutput);
  // Under scry.sync nothing awaits it, and its failure must not end the program later.
  const promise = Promise.resolve(output);
  promise.catch(() => {});
  return itemsOf(yield* wait(() => promise));
}

const MOST_LENS_LINES = 2_000_000;

/** One lens on one value, with the lines that it has produced so far. */
export class LensRun {
  readonly lines: string[] = [];
  state: 'open' | 'done' | 'cancelled' | 'cut' | { error: unknown } = 'open';
  readonly #controller = new AbortController();
  #items: Generator<Item, void, unknown> | undefined;

  constructor(
    readonly lens: Lens,
    readonly input: LensInput,
  ) {}

  /** Produces lines until there are `count`, or no more. */
  *pull(count: number): Task {
    try {
      this.#items ??= yield* startLens(this.lens, this.input, this.#controller.signal);
      while (this.state === 'open' && this.lines.length < count) {
        const { done, value } = this.#items.next();
        if (done) this.state = 'done';
        else if (typeof value !== 'string') yield value;
        else if (this.lines.push(value) >= MOST_LENS_LINES) this.state = 'cut';
        else yield;
      }
    } catch (error) {
      this.state = { error };
    }
  }

  cancel(): void {
    if (this.state === 'open') this.state = 'cancelled';
    this.#controller.abort();
  }
}
