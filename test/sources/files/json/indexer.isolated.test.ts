import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { startWorker } from '#core/runtime/workers.js';
import { Indexer } from '#sources/files/json/scanner/indexer.js';

vi.mock('#core/runtime/workers.js', () => ({ startWorker: vi.fn() }));

/** Blank bytes of this size, indexed for a few steps. */
async function indexing(size, fd, start) {
  vi.mocked(startWorker).mockReset().mockImplementation(start);
  const bytes = { size, fd, read: (target) => target.fill(0x20) };
  const indexer = new Indexer({ bytes, ended: true }, { linesUntilText: Infinity });
  for (let step = 0; step < 3; step++) await indexer.progressed();
  return indexer;
}

const fakeWorker = () =>
  Object.assign(new EventEmitter(), { terminate: vi.fn(), postMessage: vi.fn() });

test.each([
  [2 ** 26, 9, 1],
  [2 ** 24, 9, 0],
  [2 ** 26, undefined, 0],
])('%d bytes with the descriptor %s start %d workers', async (size, fd, workers) => {
  await (await indexing(size, fd, fakeWorker)).close();
  expect(startWorker).toHaveBeenCalledTimes(workers);
});

test('a worker that cannot start is not tried again', async () => {
  const indexer = await indexing(2 ** 26, 9, () => {
    throw new Error('not permitted');
  });
  expect([indexer.failure, indexer.reopen()]).toEqual([undefined, false]);
  expect(startWorker).toHaveBeenCalledOnce();
  await indexer.close();
});

test('after a worker fails, this thread goes on, and ignores its messages', async () => {
  const worker = fakeWorker();
  const indexer = await indexing(2 ** 26, 9, () => worker);
  const { position } = indexer;
  worker.emit('error', new Error('crashed'));
  worker.emit('message', 'ready');
  await indexer.progressed();
  expect(indexer.position).toBeGreaterThan(position);
  expect(worker.postMessage).not.toHaveBeenCalled();
  await indexer.close();
});
