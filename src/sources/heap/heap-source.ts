// Turns a V8 heap snapshot into nodes. A worker reads it (snapshot/) and analyses it (analysis/).
// objects/ interprets V8's objects as the program's values, and nodes/ makes the rows. Terms:
// - object: a node of the snapshot's graph, given by its index.
// - shallow size: an object's own size. Its retained size adds all that only it keeps alive.
// - dominator: the nearest object that every path from the root to an object passes through.
// - retainer: any object that points to an object. The holder is the one on its shortest path.
// - suspect: an object under which much memory accumulates.
// - shape: V8's hidden class. A scope is V8's Context, which holds the variables of closures.
import { MessageChannel, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { InputError, messageOf } from '#core/errors.js';
import { wait, type Progress, type Task } from '#core/task.js';
import { startWorker } from '#core/runtime/workers.js';
import type { Node } from '#core/tree/node.js';
import { faultNode, listOf, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import type { Pattern } from '#core/search/pattern.js';
import type { Completeness, Source, SourceChange } from '#core/tree/source.js';
import type { Analysis } from './analysis/analyse.js';
import { Heap } from './analysis/heap.js';
import { reportNode } from './nodes/report-node.js';
import { searchHeap } from './nodes/search.js';
import type { HeapView } from './nodes/view.js';
import type { Reply, Request, WorkerData } from './protocol.js';

/** The worker allocates few objects, so a larger young generation would only raise peak memory. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 4 };

interface HeapSourceOptions extends Pick<HeapView, 'liveObject'> {
  /** Rows for the end of the report. */
  readonly extraRows?: Node[];
  /** Frees the files. */
  readonly onClose: () => void;
}

function warningsAbout({ growth }: Analysis): string[] {
  if (growth?.isReversed) return ['the second snapshot is the earlier one'];
  if (growth?.isSameProcess === false) {
    return ['from different processes: only totals are compared'];
  }
  return [];
}

function namingWarnings({ heap }: Analysis): string[] {
  const [first, ...others] = heap.graph.namingProblems ?? [];
  if (first === undefined) return [];
  return [others.length > 0 ? `${first} (and ${others.length} more)` : first];
}

/** A snapshot that a worker analyses. Until it is done, the root is a notice. */
export class HeapSource implements Source {
  root: Node = { ...noticeNode(ROOT_KEY, 'Analysing the heap…'), type: 'Heap' };
  assumptions: string[] = [];
  completeness: Completeness = 'loading';
  progress: Progress | undefined;
  fault: string | undefined;

  readonly #options: HeapSourceOptions;
  readonly #worker: Worker;
  /** A port of its own, since a worker's cannot be read without the event loop. */
  readonly #replies = new MessageChannel();
  readonly #settled: Promise<void>;
  #onSettled = () => {};
  #listener: ((change: SourceChange) => void) | undefined;
  #view: HeapView | undefined;
  #isClosed = false;

  constructor(request: Request, options: HeapSourceOptions) {
    this.#options = options;
    this.#settled = new Promise((resolve) => (this.#onSettled = resolve));
    this.progress = { label: 'Reading', done: 0, total: request.file.bytes };
    const stdin = [request.earlier, request.file].some((file) => file && file.fd === undefined);
    this.#worker = startWorker('heap', {
      workerData: { ...request, port: this.#replies.port2 } satisfies WorkerData,
      transferList: [this.#replies.port2],
      stdin,
      resourceLimits: WORKER_LIMITS,
    });
    if (stdin) process.stdin.pipe(this.#worker.stdin!);
    this.#replies.port1.on('message', (reply: Reply) => this.#receive(reply)).unref();
    // Its last reply may still be on the way when it ends.
    this.#worker.on('exit', () => this.poll());
    this.#worker.on('error', (error) =>
      this.#fail(`it could not be analysed: ${messageOf(error)}`),
    );
    // Only a caller who waits for the result keeps the process alive for it.
    this.#worker.unref();
  }

  onChange(listener: (change: SourceChange) => void): void {
    this.#listener = listener;
  }

  settled(): Promise<void> {
    if (this.completeness === 'loading') this.#worker.ref();
    return this.#settled;
  }

  /** Takes in the worker's replies without the event loop. */
  poll(): void {
    const next = () => receiveMessageOnPort(this.#replies.port1);
    for (let reply = next(); reply; reply = next()) this.#receive(reply.message as Reply);
  }

  *search(pattern: Pattern): Task<Node> {
    if (this.completeness === 'loading') yield* wait(() => this.#settled);
    if (!this.#view) throw new InputError('There is no heap to search');
    return yield* searchHeap(this.#view, pattern);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#listener = this.#view = undefined;
    this.#finish(noticeNode(ROOT_KEY, 'closed'));
    // The files stay open while the thread may be reading them.
    void this.#worker.terminate().then(this.#options.onClose);
  }

  #receive(reply: Reply): void {
    if (this.#isClosed) return;
    if ('fault' in reply) return this.#fail(reply.fault);
    if ('analysis' in reply) return this.#show(reply.analysis);
    this.progress = reply.progress;
    this.#listener?.('grew');
  }

  #show(analysis: Analysis): void {
    const { liveObject, extraRows } = this.#options;
    let root: Node;
    try {
      this.#view = { heap: new Heap(analysis.heap), liveObject };
      root = reportNode(this.#view, analysis, extraRows);
    } catch (error) {
      // The host may be a server, which a bad snapshot must not crash.
      return this.#fail(`it could not be analysed: ${messageOf(error)}`);
    }
    this.assumptions = [...warningsAbout(analysis), ...namingWarnings(analysis)];
    this.#finish(root);
  }

  #fail(fault: string): void {
    this.fault = fault;
    // Each cause gets its own row, since one long row would be truncated.
    const [what = '', ...causes] = fault.split(': ');
    const children = listOf(causes.map((cause) => noticeNode(ROOT_KEY, cause)));
    this.#finish({ ...faultNode(ROOT_KEY, what), children });
  }

  #finish(root: Node): void {
    this.root = root;
    this.completeness = 'complete';
    this.progress = undefined;
    if (this.#worker.stdin) process.stdin.unpipe(this.#worker.stdin).destroy();
    void this.#worker.terminate();
    this.#replies.port1.close();
    this.#onSettled();
    this.#listener?.('replaced');
  }
}
