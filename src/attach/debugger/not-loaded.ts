// Why a watched file may be running, although the main thread has no script of it.
import type { Worker } from 'node:worker_threads';
import { isScryWorker } from '#core/runtime/workers.js';
import { onInspectorEvent, post } from '#sources/values/inspector/inspector.js';
import { loadedScripts } from '#sources/values/inspector/scripts.js';
import { pathOf } from '#sources/values/inspector/source-maps.js';
import { namingProblem } from '../source-names/mapped-scripts.js';
import { isLibraryFile, isScryFile } from '#sources/values/inspector/file-kinds.js';

const WORKER_HINT = 'it may run in a worker thread, and scry sees only the main thread';

/** Node lists its workers as a session starts to follow them. */
function hasRunningWorker(): boolean {
  const urls: string[] = [];
  const stopListening = onInspectorEvent<{ workerInfo: { url: string } }>(
    'NodeWorker.attachedToWorker',
    ({ workerInfo }) => urls.push(workerInfo.url),
  );
  post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  post('NodeWorker.disable');
  stopListening();
  // Node's own thread for loader hooks has no file.
  return urls.some((url) => url.startsWith('file:') && !isScryFile(pathOf(url)));
}

export class NotLoadedHints {
  #hasWorkers = hasRunningWorker();
  #bundleProblem: string | undefined;
  readonly #onWorker = (worker: Worker) => void (this.#hasWorkers ||= !isScryWorker(worker));

  constructor() {
    process.on('worker', this.#onWorker);
  }

  /** `; it may run in…`, or `''`. Call it while the debugger is on. */
  get text(): string {
    const own = loadedScripts().filter(
      ({ file, isBuiltIn }) => !isBuiltIn && !isLibraryFile(file) && !isScryFile(file),
    );
    this.#bundleProblem ??= own.map(namingProblem).find(Boolean);
    const hints = [this.#hasWorkers ? WORKER_HINT : [], this.#bundleProblem ?? []].flat();
    return hints.map((hint) => `; ${hint}`).join('');
  }

  stop(): void {
    process.off('worker', this.#onWorker);
  }
}
