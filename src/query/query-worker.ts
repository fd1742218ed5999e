// The entry point of a scan's worker threads.
import { workerData } from 'node:worker_threads';
import { runLimited } from '#core/runtime/limited.js';
import { post, type Outbox } from '#core/runtime/mailbox.js';
import type { Answer, Request } from './scan/messages.js';
import { RunReader } from './scan/run-reader.js';
import type { Collector } from './work/collector.js';
import { createCollector, isMergedAtEnd, mayLoop, type Work } from './work/work.js';

/** After Ctrl+C the main thread may never stop this one, so an endless predicate times out. */
const MAX_TEST_MS = 10_000;

const outbox = workerData as Outbox;
let current: { work: Work; collector: Collector<unknown>; reader: RunReader };

function answer(request: Request): Answer {
  if (request.kind === 'begin') {
    const { descriptor, layout, work } = request;
    const collector = createCollector(work);
    current = { work, collector, reader: new RunReader(descriptor, layout, collector) };
    return { takenCount: 0 };
  }
  const { work, collector, reader } = current;
  if (request.kind === 'sum') return { takenCount: 0, result: collector.take() };
  const read = () => reader.read(request);
  const takenCount = mayLoop(work) ? runLimited(read, { timeout: MAX_TEST_MS }) : read();
  return { takenCount, result: isMergedAtEnd(work) ? undefined : collector.take() };
}

let hasFailed = false;

outbox.port.on('message', (request: Request) => {
  hasFailed &&= request.kind !== 'begin';
  try {
    if (!hasFailed) post(outbox, answer(request));
  } catch {
    hasFailed = true;
  }
  if (hasFailed) post(outbox, { takenCount: 0, hasFailed } satisfies Answer);
});
