// Runs a parser between the turns of the event loop, so that the viewer can draw and take keys.
import { messageOf } from '#core/errors.js';
import type { Progress } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import { errorRowNode } from '../faults.js';
import type { ParsedInput } from '../parsed-input.js';

/** A parse that ends within this time is waited for, so that no placeholder flashes by. */
const FIRST_SLICE_MS = 250;
const SLICE_MS = 30;

export type ParseWork = Generator<Progress, ParsedInput | Promise<ParsedInput>>;

function runFor(work: ParseWork, milliseconds: number): ReturnType<ParseWork['next']> {
  const end = performance.now() + milliseconds;
  let step = work.next();
  while (!step.done && performance.now() < end) step = work.next();
  return step;
}

/** A placeholder with progress while the parser runs, and then the parser's result. */
class SlicedParse implements ParsedInput {
  readonly #work: ParseWork;
  #current: ParsedInput;
  #isParsing = true;
  #isClosed = false;

  constructor(work: ParseWork, progress: Progress) {
    this.#work = work;
    this.#current = { root: noticeNode(ROOT_KEY, `${progress.label}…`), progress };
  }

  get root(): Node {
    return this.#current.root;
  }

  get fault(): string | undefined {
    return this.#current.fault;
  }

  get assumptions(): readonly string[] | undefined {
    return this.#current.assumptions;
  }

  get progress(): Progress | undefined {
    return this.#current.progress;
  }

  /** Each call parses one more slice. */
  async progressed(): Promise<void> {
    if (!this.#isParsing) return this.#current.progressed?.();
    await new Promise(setImmediate);
    if (this.#isClosed) return;
    try {
      const step = runFor(this.#work, SLICE_MS);
      this.#isParsing = !step.done;
      this.#current = step.done ? await step.value : { root: this.root, progress: step.value };
      if (this.#isClosed) await this.#current.close?.();
    } catch (error) {
      const fault = messageOf(error);
      this.#isParsing = false;
      this.#current = { root: errorRowNode(fault), fault };
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    if (this.#isParsing) this.#current = { root: this.root };
    await this.#current.close?.();
  }
}

/** The parser's result if it is ready within `FIRST_SLICE_MS`, or else a placeholder. */
export async function parseInSlices(work: ParseWork): Promise<ParsedInput> {
  const step = runFor(work, FIRST_SLICE_MS);
  return step.done ? step.value : new SlicedParse(work, step.value);
}
