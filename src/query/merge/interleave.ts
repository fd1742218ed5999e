// Writes the records of several logs in time order, a batch at a time.
import type { Task } from '#core/task.js';
import { bisect } from '#core/bisect.js';
import type { MergedLog, TimedRecords } from './merged-log.js';

/** About how much text is held at once. */
const BATCH_LENGTH = 2 ** 23;
const FIRST_BATCH_COUNT = 200;

interface Queue extends TimedRecords {
  readonly log: MergedLog;
  /** The index of the next record to write. */
  next: number;
}

export class Interleaver {
  readonly #queues: Queue[];
  #batchCount = FIRST_BATCH_COUNT;

  constructor(logs: readonly (TimedRecords & { readonly log: MergedLog })[]) {
    this.#queues = logs.map((each) => ({ ...each, next: 0 }));
  }

  get isDone(): boolean {
    return this.#earliest() === undefined;
  }

  /** The next records, as JSON Lines. */
  *nextBatch(): Task<string> {
    const starts = this.#queues.map(({ next }) => next);
    const sourceOfEachLine: Queue[] = [];
    for (
      let queue = this.#earliest();
      queue && sourceOfEachLine.length < this.#batchCount;
      queue = this.#earliest()
    ) {
      sourceOfEachLine.push(queue);
      queue.next++;
    }
    const linesOf = new Map<Queue, Iterator<string, undefined>>();
    for (const [index, queue] of this.#queues.entries()) {
      const lines = yield* linesAt(queue.log, queue.positions.subarray(starts[index], queue.next));
      linesOf.set(queue, lines.values());
    }
    const text = sourceOfEachLine.map((queue) => `${linesOf.get(queue)!.next().value}\n`).join('');
    const fitting = Math.ceil((sourceOfEachLine.length * BATCH_LENGTH) / Math.max(1, text.length));
    this.#batchCount = Math.min(fitting, 8 * this.#batchCount);
    return text;
  }

  /** Of equal times the first file's wins, so a record and its stack trace stay together. */
  #earliest(): Queue | undefined {
    let earliest: Queue | undefined;
    for (const queue of this.#queues) {
      if (queue.next === queue.times.length) continue;
      if (!earliest || queue.times[queue.next]! < earliest.times[earliest.next]!) earliest = queue;
    }
    return earliest;
  }
}

/** A scan reads a file from front to back, whatever order is wanted. */
function* linesAt(log: MergedLog, positions: Uint32Array): Task<string[]> {
  const ascending = positions.toSorted();
  const lines = yield* log.jsonAt(ascending);
  return Array.from(positions, (position, index) => {
    if (ascending[index] === position) return lines[index]!;
    return lines[bisect(0, ascending.length, (at) => ascending[at]! < position)]!;
  });
}
