// Doing a piece of work on many records. Those of a file are read from its bytes, by this thread
// and the workers in parallel. All others, and any that the scanner declines, are read as nodes.
import { errorCode, InputError } from '#core/errors.js';
import { runLimited } from '#core/runtime/limited.js';
import { NeedsEventLoop, wait, type Progress, type Task } from '#core/task.js';
import type { Children } from '#core/tree/node.js';
import type { RecordFile } from '#core/tree/record-file.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { createPacer } from '#core/write/walking.js';
import type { Collector } from '../work/collector.js';
import { createCollector, isMergedAtEnd, type ResultOf, type Work } from '../work/work.js';
import { waitForAnswers, acquireWorkers, type ScanWorker } from './worker-pool.js';
import type { Answer } from './messages.js';
import { planPiece, type PlannedPiece, type Records } from './pieces.js';
import { RunReader, type RunRequest } from './run-reader.js';
import { isItem } from '../lists.js';
import { upcomingIn } from '../positions.js';

/** With fewer runs than this, a scan is over before a worker has started. */
const MIN_RUNS_FOR_WORKERS = 16;
const REQUESTS_PER_WORKER = 6;
/** How far the scan may get ahead of the oldest piece that is not done. */
const MAX_PIECES_PER_THREAD = 16;
const BLOCKING_MS = 2;
/** After this long without an answer the event loop gets a turn, to tell if a worker has died. */
const MAX_SILENCE_MS = 100;
const MAX_MATCH_MS = 2000;

export interface Job<Given extends Work = Work> {
  readonly label: string;
  readonly work: Given;
  readonly scope?: Scope;
  /** It uses values of this thread, and so must also see the records strictly in order. */
  readonly needsThisThread?: boolean;
}

/** Takes a result, which covers the members up to `doneCount`. Gives true to end the scan. */
type Accept<Result> = (result: Result, doneCount: number) => boolean;

interface Piece extends PlannedPiece {
  answer?: Answer;
}

class Scan {
  readonly #records: Records;
  readonly #children: Children;
  #file: RecordFile | undefined;
  readonly #job: Job;
  readonly #accept: Accept<unknown>;
  readonly #collector: Collector<unknown>;
  #reader: RunReader | undefined;
  #workers: ScanWorker[] | undefined;
  readonly #readyWorkers = new Set<ScanWorker>();
  /** In the order of their members, which is the order in which results are accepted. */
  readonly #pieces: Piece[] = [];
  #plannedCount: number;
  #plannedRuns = 0;
  #doneCount: number;
  #isStopped = false;
  #lastAnswerAt = performance.now();

  constructor(records: Records, from: number, job: Job, accept: Accept<unknown>) {
    this.#records = records;
    this.#children = records.list.children!;
    this.#file = this.#children.file;
    this.#job = job;
    this.#accept = accept;
    this.#collector = createCollector(job.work, job.scope);
    this.#plannedCount = this.#doneCount = from;
  }

  *run(): Task {
    try {
      while (!this.#isStopped && (yield* this.#advance())) yield this.#progress;
      if (isMergedAtEnd(this.#job.work)) yield* this.#mergeResults();
      this.#file?.verify();
    } finally {
      for (const worker of this.#workers ?? []) worker.release();
    }
  }

  get #progress(): Progress {
    const { members, part } = this.#records;
    const done = (part?.first ?? 0) + this.#doneCount;
    return { label: this.#job.label, done, total: part?.total ?? members.count };
  }

  /** Does the next thing that there is to do, and says whether there was one. */
  *#advance(): Task<boolean> {
    this.#keepWorkersBusy();
    const oldest = this.#pieces[0];
    if (oldest?.answer) {
      this.#pieces.shift();
      yield* this.#finish(oldest, oldest.answer);
      return true;
    }
    const hasRoom = this.#pieces.length < MAX_PIECES_PER_THREAD * (this.#readyWorkers.size + 1);
    const piece = hasRoom ? this.#plan() : undefined;
    if (piece) {
      piece.answer = this.#readHere(piece);
      return true;
    }
    if (hasRoom && this.#records.awaitMore && (yield* this.#records.awaitMore())) return true;
    if (oldest) yield* this.#awaitWorkers();
    return oldest !== undefined || this.#plannedCount < this.#records.members.count;
  }

  #plan(): Piece | undefined {
    const [start, count] = [this.#plannedCount, this.#records.members.count];
    if (start >= count) return undefined;
    // A stream gets its temporary file only after the first megabyte.
    this.#file ??= this.#children.file;
    const piece: Piece = planPiece(this.#records, this.#file, start);
    this.#pieces.push(piece);
    this.#plannedCount = piece.end;
    this.#plannedRuns++;
    const runsInAll = this.#plannedRuns + (count - piece.end) / (piece.end - start);
    const isWorthWorkers = piece.request && runsInAll >= MIN_RUNS_FOR_WORKERS;
    if (isWorthWorkers) this.#workers ??= this.#startWorkers(this.#file!);
    return piece;
  }

  #startWorkers({ descriptor, layout }: RecordFile): ScanWorker[] {
    const { work, needsThisThread } = this.#job;
    const workers = needsThisThread ? [] : acquireWorkers();
    for (const worker of workers) {
      worker.ask({ kind: 'begin', descriptor, layout, work }, ({ hasFailed }) => {
        if (!hasFailed) this.#readyWorkers.add(worker);
      });
    }
    return workers;
  }

  #keepWorkersBusy(): void {
    for (const worker of this.#workers ?? []) worker.collect();
    const maxPieces = MAX_PIECES_PER_THREAD * (this.#readyWorkers.size + 1);
    for (const worker of this.#readyWorkers) {
      while (worker.unansweredCount < REQUESTS_PER_WORKER && this.#pieces.length < maxPieces) {
        const piece = this.#plan();
        if (!piece) return;
        if (piece.request) this.#delegate(piece, piece.request, worker);
        else piece.answer = { takenCount: 0 };
      }
    }
  }

  #delegate(piece: Piece, request: RunRequest, worker: ScanWorker): void {
    worker.ask({ kind: 'read', ...request }, (answer) => {
      piece.answer = answer;
      this.#lastAnswerAt = performance.now();
      if (answer.hasFailed) this.#readyWorkers.delete(worker);
    });
  }

  #readHere({ request }: Piece): Answer {
    if (!request) return { takenCount: 0 };
    const { work } = this.#job;
    const { descriptor, layout } = this.#file!;
    const reader = (this.#reader ??= new RunReader(descriptor, layout, this.#collector));
    const read = () => reader.read(request);
    const takenCount = work.kind === 'match' ? withinMatchTime(read) : read();
    return { takenCount, result: isMergedAtEnd(work) ? undefined : this.#collector.take() };
  }

  *#finish(piece: Piece, given: Answer): Task {
    const isSum = isMergedAtEnd(this.#job.work);
    if (given.hasFailed && isSum) throw workerFailure();
    const { takenCount, result } = given.hasFailed ? this.#readHere(piece) : given;
    this.#doneCount = piece.start + takenCount;
    if (result !== undefined) this.#isStopped = this.#accept(result, this.#doneCount);
    if (this.#doneCount < piece.end) yield* this.#readNodes(piece.end);
  }

  *#readNodes(end: number): Task {
    const { members } = this.#records;
    const isDue = createPacer();
    while (this.#doneCount < end && !this.#isStopped) {
      const index = this.#doneCount;
      const position = members.at(index);
      const record = this.#children.at(position);
      this.#children.expect?.(upcomingIn(members, index));
      const isFailedRead = this.#file && record.kind === 'fault' && record.key.kind !== 'label';
      if (isFailedRead) throw new InputError(record.text());
      const isWanted = this.#collector.takesEveryChild ? !record.isMetadata : isItem(record);
      const task = isWanted ? this.#collector.addNode(record, position) : undefined;
      if (task) yield* task;
      this.#doneCount++;
      if (this.#doneCount < end && !isDue()) continue;
      if (!isMergedAtEnd(this.#job.work)) {
        this.#isStopped = this.#accept(this.#collector.take(), this.#doneCount);
      }
      yield this.#progress;
    }
  }

  *#awaitWorkers(): Task {
    waitForAnswers(this.#workers!, BLOCKING_MS);
    if (performance.now() - this.#lastAnswerAt < MAX_SILENCE_MS) return;
    this.#lastAnswerAt = performance.now();
    try {
      yield* wait(() => new Promise((resolve) => setTimeout(resolve, BLOCKING_MS)));
    } catch (error) {
      if (!(error instanceof NeedsEventLoop)) throw error;
    }
  }

  *#mergeResults(): Task {
    const answers: Answer[] = [];
    for (const worker of this.#readyWorkers) {
      worker.ask({ kind: 'sum' }, (answer) => answers.push(answer));
    }
    const expected = this.#readyWorkers.size;
    if (this.#collector.finish) yield* this.#collector.finish();
    this.#accept(this.#collector.take(), this.#doneCount);
    while (answers.length < expected) {
      yield* this.#awaitWorkers();
      yield this.#progress;
    }
    for (const { hasFailed, result } of answers) {
      if (hasFailed) throw workerFailure();
      this.#accept(result, this.#doneCount);
    }
  }
}

const workerFailure = () => new InputError('a worker thread failed, perhaps for lack of memory');

function withinMatchTime(read: () => number): number {
  try {
    return runLimited(read, { timeout: MAX_MATCH_MS });
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new InputError('the pattern takes too long to match, so it was stopped');
  }
}

/**
 * Does the job on the members from index `from` on. Results are accepted in the members' order,
 * except that Stats gives one result for each thread, at the end.
 */
export function scan<Given extends Work>(
  records: Records,
  from: number,
  job: Job<Given>,
  accept: Accept<ResultOf<Given>>,
): Task {
  return new Scan(records, from, job, accept as Accept<unknown>).run();
}
