import type { Lens, LensOutput } from './lens.js';
import { wait, type Progress, type Task } from '#core/task.js';
import type { Colors } from '#core/text/theme.js';
import type { Key, Node } from '#core/tree/node.js';
import { lazyValueOf } from '#core/tree/nodes.js';
import { displayPath, keyValue } from '#core/tree/path.js';
import { WriteReport } from '#core/write/report.js';

export interface LensInput {
  readonly node: Node;
  /** The path from the root to its row. */
  readonly keys: readonly Key[];
  readonly width: number;
  readonly colors: Colors;
  readonly report?: WriteReport;
}

const MAX_LAZY_STRING_LENGTH = 1 << 20;

function valueFor(lens: Lens, node: Node): unknown {
  if (!lens.lazy) return node.value();
  if (node.kind === 'string' && node.textChunks) return node.text(MAX_LAZY_STRING_LENGTH);
  return node.liveView?.() ?? lazyValueOf(node);
}

/** Nothing is parsed or copied for this, unless `when` cannot do with a lazy view. */
export function lensApplies(lens: Lens, node: Node): boolean {
  if (!lens.when) return true;
  // `util.types.isMap` and `isSet` are false for a view, so a live Map or Set is copied.
  const hasView =
    node.lazyValue !== undefined || (node.kind === 'array' && node.liveView !== undefined);
  if (!lens.lazy && hasView) {
    try {
      return Boolean(lens.when(node.liveView?.() ?? lazyValueOf(node), { node }));
    } catch {
      // A view cannot be sorted in place or cloned.
    }
  }
  return Boolean(lens.when(valueFor(lens, node), { node }));
}

function* splitLines(text: string): Iterable<string> {
  let start = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
    yield text.slice(start, text[end - 1] === '\r' ? end - 1 : end);
    start = end + 1;
  }
  if (start < text.length || text === '') yield text.slice(start);
}

/** A lens that takes long to be exact may give an estimate first. */
type Item = string | (Progress & { readonly draft?: readonly string[] }) | undefined;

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
  { node, keys, width, colors, report = new WriteReport() }: LensInput,
  signal: AbortSignal,
): Task<Generator<Item, void, unknown>> {
  const value = valueFor(lens, node);
  const key = keyValue(keys.findLast(({ kind }) => kind !== 'root') ?? node.key);
  const context = { key, path: displayPath(keys), width, colors, signal, node, report };
  const output = lens.render(value, context);
  const isPromise = typeof (output as Partial<PromiseLike<unknown>> | null)?.then === 'function';
  if (!isPromise) return itemsOf(output as LensOutput);
  // Under scry.sync nothing awaits it, and its failure must not end the program later.
  const promise = Promise.resolve(output);
  promise.catch(() => {});
  return itemsOf(yield* wait(() => promise));
}

/** The pane holds its lines in memory. `p` and `--lens` have no such limit. */
const MAX_LENS_LINES = 2_000_000;

type LensState = 'open' | 'done' | 'cancelled' | 'cut' | { readonly error: unknown };

/** One lens on one value, with the lines that it has produced so far. */
export class LensRun {
  readonly lines: string[] = [];
  #state: LensState = 'open';
  #draft: readonly string[] = [];
  readonly #controller = new AbortController();
  #items: Generator<Item, void, unknown> | undefined;

  constructor(
    readonly lens: Lens,
    readonly input: LensInput,
  ) {}

  get state(): LensState {
    return this.#state;
  }

  /** Its lines, or until it has any, the estimate that it gave with its progress. */
  get linesToShow(): readonly string[] {
    return this.lines.length === 0 && this.#state === 'open' ? this.#draft : this.lines;
  }

  /** Produces lines until there are `count`, or no more. */
  *pull(count: number): Task {
    try {
      this.#items ??= yield* startLens(this.lens, this.input, this.#controller.signal);
      while (this.#state === 'open' && this.lines.length < count) {
        const { done, value } = this.#items.next();
        if (typeof value === 'string') this.lines.push(value);
        else if (value?.draft) this.#draft = value.draft;
        if (done) this.#state = 'done';
        else if (this.lines.length >= MAX_LENS_LINES) this.#state = 'cut';
        else yield typeof value === 'string' ? undefined : value;
      }
    } catch (error) {
      this.#state = { error };
    }
  }

  /** Tells the lens that its output is no longer wanted. */
  abandon(): void {
    this.#controller.abort();
  }

  cancel(): void {
    if (this.#state === 'open') this.#state = 'cancelled';
    this.abandon();
  }
}
