import {
  isWait,
  NeedsEventLoop,
  type Progress,
  type Step,
  type Task,
  type Wait,
} from '../support/task.js';
import type { Host } from './host.js';

export interface JobOptions {
  /** Shown until the task reports progress of its own. */
  readonly label: string;
  /** A new job replaces the one that its owner has in the same lane. */
  readonly lane?: string;
  /** Background work: no bar, no bell, and Esc passes it by. */
  readonly isQuiet?: boolean;
  /** It runs the program's code, which may never return. */
  readonly runsUserCode?: boolean;
  /** Keys typed ahead do not depend on its result, and need not wait for it. */
  readonly letsKeysPass?: boolean;
  readonly onCancel?: () => void;
}

interface Job extends JobOptions {
  readonly task: Task;
  readonly owner: object;
  readonly startedAt: number;
  readonly controller: AbortController;
  holdsKeysUntil: number;
  progress?: Progress;
  /** How to go on. Absent while the job waits. */
  resume?: () => IteratorResult<Step, void>;
  hasRun?: boolean;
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

  constructor(
    private readonly host: () => Host,
    private readonly events: JobEvents,
  ) {}

  get isRunnable(): boolean {
    return [...this.#jobs].some((job) => job.resume);
  }

  get hasVisibleWork(): boolean {
    return [...this.#jobs].some((job) => !job.isQuiet);
  }

  get isHoldingKeys(): boolean {
    const now = performance.now();
    return [...this.#jobs].some(
      (job) => !job.isQuiet && !job.letsKeysPass && now < job.holdsKeysUntil,
    );
  }

  /** Lets keys wait once more for the work in progress, such as a search that began while typing. */
  holdKeys(): void {
    for (const job of this.#jobs) job.holdsKeysUntil = performance.now() + TYPE_AHEAD_MS;
  }

  start(owner: object, options: JobOptions, task: Task): void {
    if (options.lane) this.cancel(owner, options.lane);
    const controller = new AbortController();
    const resume = () => task.next();
    const startedAt = performance.now();
    const holdsKeysUntil = startedAt + TYPE_AHEAD_MS;
    this.#jobs.add({ ...options, task, owner, controller, resume, startedAt, holdsKeysUntil });
  }

  has(owner: object, lane: string): boolean {
    return [...this.#jobs].some((job) => job.owner === owner && job.lane === lane);
  }

  /** Cancels the owner's job in one lane, or all of its jobs. */
  cancel(owner: object, lane?: string): void {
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

  /** Gives each job that can go on a slice of time; with `onlyNew`, each that has had none. */
  run(onlyNew = false): void {
    for (const job of this.#jobs) {
      if (job.resume && !(onlyNew && job.hasRun)) this.#runSlice(job);
    }
  }

  #cancelWhere(test: (job: Job) => boolean): void {
    for (const job of [...this.#jobs].filter(test)) {
      this.#drop(job);
      // A generator cannot be ended from inside itself.
      if (job !== this.#current) job.task.return();
    }
  }

  #drop(job: Job): void {
    if (!this.#jobs.delete(job)) return;
    job.controller.abort();
    job.onCancel?.();
  }

  #runSlice(job: Job): void {
    job.hasRun = true;
    this.#current = job;
    if (!job.runsUserCode) this.#advance(job);
    else if (!this.host().interruptibly(() => this.#advance(job))) {
      this.#drop(job);
      this.events.onError('Stopped');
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
      this.events.onError(error);
    }
  }

  #end(job: Job): void {
    const isLong = performance.now() - job.startedAt > LONG_WORK_MS;
    if (this.#jobs.delete(job) && isLong && !job.isQuiet) this.events.onLongWorkDone();
  }

  #await(job: Job, { start }: Wait): void {
    const host = this.host();
    if (!host.hasEventLoop) {
      job.resume = () => job.task.throw(new NeedsEventLoop());
      return;
    }
    const resumeWith = (resume: Job['resume']) => {
      job.resume = resume;
      host.wake();
    };
    job.resume = undefined;
    new Promise((resolve) => resolve(start(job.controller.signal))).then(
      (answer) => resumeWith(() => job.task.next(answer)),
      (error: unknown) => resumeWith(() => job.task.throw(error)),
    );
  }
}
