import {
  isWait,
  NeedsEventLoop,
  wait,
  type Progress,
  type Step,
  type Task,
  type Wait,
} from '#core/task.js';
import type { Host } from './host.js';

/** A tab runs one job at a time in each lane. Each row that is being opened has its own lane. */
export type Lane =
  'motion' | 'search' | 'count' | 'filter' | 'lens' | 'export' | 'reload' | `open ${string}`;

export interface JobOptions {
  /** Shown until the task reports progress of its own. */
  readonly label: string;
  /** A new job replaces the one that its owner has in the same lane. */
  readonly lane?: Lane;
  /** Background work: no bar, no bell, and Esc does not cancel it. */
  readonly isQuiet?: boolean;
  /** It runs the program's code, which may never return. */
  readonly runsUserCode?: boolean;
  /** Keys typed ahead do not depend on its result, and need not wait for it. */
  readonly letsKeysPass?: boolean;
  /** It decides where the cursor is, so keys that act on the cursor wait however long it takes. */
  readonly movesCursor?: boolean;
  /** It copies or saves. The same keys wait for it, since Enter or `T` would cut it short. */
  readonly exportsData?: boolean;
  readonly onCancel?: () => void;
}

interface Job extends JobOptions {
  readonly task: Task;
  readonly owner: object;
  readonly startedAt: number;
  /** Made when the job first waits. */
  controller?: AbortController;
  holdsKeysUntil: number;
  progress?: Progress;
  /** Runs the task's next step. Absent while the job waits. */
  resume?: () => IteratorResult<Step, void>;
  hasRun?: boolean;
  readonly onEnd: (() => void)[];
}

const SLICE_MS = 2;
const BAR_DELAY_MS = 150;
/** Keys typed ahead wait this long for the work that the key before them started. */
const TYPE_AHEAD_MS = 300;
export const LONG_WORK_MS = 4000;

interface JobEvents {
  onError(error: unknown): void;
  onLongWorkDone(): void;
}

/** The viewer's work in progress, run in slices. */
export class Jobs {
  readonly #jobs = new Set<Job>();
  #current: Job | undefined;

  readonly #host: () => Host;
  readonly #events: JobEvents;

  constructor(host: () => Host, events: JobEvents) {
    this.#host = host;
    this.#events = events;
  }

  get isRunnable(): boolean {
    return this.#some((job) => job.resume !== undefined);
  }

  get hasVisibleWork(): boolean {
    return this.#some((job) => !job.isQuiet);
  }

  get isHoldingKeys(): boolean {
    return this.#some(
      (job) => !job.isQuiet && !job.letsKeysPass && performance.now() < job.holdsKeysUntil,
    );
  }

  /** Whether keys that act on the owner's cursor have to wait. */
  isHoldingRowKeysOf(owner: object): boolean {
    return this.#some((job) => job.owner === owner && Boolean(job.movesCursor || job.exportsData));
  }

  /** Restarts the type-ahead wait, as for a search that began while its text was typed. */
  holdKeys(): void {
    for (const job of this.#jobs) job.holdsKeysUntil = performance.now() + TYPE_AHEAD_MS;
  }

  start(owner: object, options: JobOptions, task: Task): void {
    if (options.lane) this.cancel(owner, options.lane);
    const resume = () => task.next();
    const startedAt = performance.now();
    const holdsKeysUntil = startedAt + TYPE_AHEAD_MS;
    this.#jobs.add({ ...options, task, owner, resume, startedAt, holdsKeysUntil, onEnd: [] });
  }

  has(owner: object, lane: Lane): boolean {
    return this.#some((job) => job.owner === owner && job.lane === lane);
  }

  /** Waits for the job that is now in this lane, if there is one, however it ends. */
  *untilEnded(owner: object, lane: Lane): Task {
    const job = [...this.#jobs].find((each) => each.owner === owner && each.lane === lane);
    if (!job) return;
    const ended = new Promise<void>((resolve) => job.onEnd.push(resolve));
    if (this.#host().hasEventLoop) yield* wait(() => ended);
    while (this.#jobs.has(job)) yield;
  }

  /** Cancels the owner's job in one lane, or all of its jobs. */
  cancel(owner: object, lane?: Lane): void {
    this.#cancelWhere((job) => job.owner === owner && (lane === undefined || job.lane === lane));
  }

  cancelVisible(): void {
    this.#cancelWhere((job) => !job.isQuiet);
  }

  cancelAll(): void {
    this.#cancelWhere(() => true);
  }

  bars(): Progress[] {
    const now = performance.now();
    return [...this.#jobs]
      .filter((job) => !job.isQuiet && now - job.startedAt >= BAR_DELAY_MS)
      .map((job) => job.progress ?? { label: job.label, done: 0 });
  }

  /** Gives a slice of time to each job that can go on. */
  runAll(): void {
    for (const job of this.#jobs) if (job.resume) this.#runSlice(job);
  }

  /** Gives a first slice of time to each job that has had none. */
  runNew(): void {
    for (const job of this.#jobs) if (job.resume && !job.hasRun) this.#runSlice(job);
  }

  #some(test: (job: Job) => boolean): boolean {
    for (const job of this.#jobs) if (test(job)) return true;
    return false;
  }

  #cancelWhere(test: (job: Job) => boolean): void {
    for (const job of [...this.#jobs].filter(test)) {
      this.#drop(job);
      // A generator cannot be ended from inside itself.
      if (job !== this.#current) job.task.return();
    }
  }

  #remove(job: Job): void {
    this.#jobs.delete(job);
    for (const notify of job.onEnd.splice(0)) notify();
  }

  #drop(job: Job): void {
    if (!this.#jobs.has(job)) return;
    this.#remove(job);
    job.controller?.abort();
    job.onCancel?.();
  }

  #runSlice(job: Job): void {
    job.hasRun = true;
    this.#current = job;
    let wasInterrupted = false;
    if (job.runsUserCode) wasInterrupted = !this.#host().interruptibly(() => this.#advance(job));
    else this.#advance(job);
    if (wasInterrupted) {
      this.#drop(job);
      this.#events.onError('Stopped');
    }
    this.#current = undefined;
  }

  #advance(job: Job): void {
    const deadline = performance.now() + SLICE_MS;
    try {
      while (job.resume && this.#jobs.has(job) && performance.now() < deadline) {
        const { done, value: step } = job.resume();
        job.resume = () => job.task.next();
        if (done) this.#end(job);
        else if (isWait(step)) this.#await(job, step);
        else if (step) job.progress = step;
      }
    } catch (error) {
      this.#end(job);
      this.#events.onError(error);
    }
  }

  #end(job: Job): void {
    const isLong = performance.now() - job.startedAt > LONG_WORK_MS;
    const wasRunning = this.#jobs.has(job);
    this.#remove(job);
    if (wasRunning && isLong && !job.isQuiet) this.#events.onLongWorkDone();
  }

  #await(job: Job, { start }: Wait): void {
    const host = this.#host();
    if (!host.hasEventLoop) {
      job.resume = () => job.task.throw(new NeedsEventLoop());
      return;
    }
    const resumeWith = (resume: Job['resume']) => {
      job.resume = resume;
      host.wake();
    };
    job.resume = undefined;
    const { signal } = (job.controller ??= new AbortController());
    new Promise((resolve) => resolve(start(signal))).then(
      (answer) => resumeWith(() => job.task.next(answer)),
      (error: unknown) => resumeWith(() => job.task.throw(error)),
    );
  }
}
