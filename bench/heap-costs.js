// What a search and a snapshot of the heap cost the program, for src/attach/memory/costs.ts.
// node bench/heap-costs.js [NODE...]    It needs Linux, for the peak of resident memory.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getHeapStatistics, writeHeapSnapshot } from 'node:v8';

class Link {
  next = null;
}

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Each is about 30 MB. */
const HEAPS = {
  'tiny objects': () => times(700_000, () => new Link()),
  records: () => times(200_000, (id) => ({ id, name: `row${id}`, tags: [id, id + 1] })),
  closures: () => times(250_000, (id) => () => id),
  references: () => times(300, () => Array(10_000).fill(Link)),
  'long strings': () => times(3000, (id) => Buffer.alloc(10_000, `${id}x`).toString('latin1')),
};

const WORK = {
  search() {
    const session = new Session();
    session.connect();
    session.post('Runtime.evaluate', { expression: 'Function.prototype' }, (_, { result }) =>
      session.post('Runtime.queryObjects', { prototypeObjectId: result.objectId }),
    );
  },
  snapshot() {
    rmSync(writeHeapSnapshot(join(tmpdir(), `heap-costs-${process.pid}`)));
  },
};

function measure(work, heap) {
  globalThis.kept = HEAPS[heap]();
  globalThis.gc();
  const heapBytes = getHeapStatistics().used_heap_size;
  const RESET_PEAK = '5';
  writeFileSync('/proc/self/clear_refs', RESET_PEAK);
  const [before, cpuBefore] = [process.memoryUsage.rss(), process.cpuUsage()];
  WORK[work]();
  const { user, system } = process.cpuUsage(cpuBefore);
  const peak = /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] * 1024;
  const factor = (bytes) => ((bytes - before) / heapBytes).toFixed(1);
  const msPerMegabyte = Math.round(((user + system) * 1000) / heapBytes);
  console.log(
    `${process.version} ${work} of ${heap}: ${msPerMegabyte} ms a MB, peak ${factor(peak)} times the heap, ${factor(process.memoryUsage.rss())} kept`,
  );
}

function measureAll(node) {
  for (const work of Object.keys(WORK)) {
    for (const heap of Object.keys(HEAPS)) {
      const args = ['--expose-gc', fileURLToPath(import.meta.url), '--one', work, heap];
      execFileSync(node, args, { stdio: 'inherit' });
    }
  }
}

const args = process.argv.slice(2);
if (args[0] === '--one') measure(args[1], args[2]);
else (args.length > 0 ? args : [process.execPath]).forEach(measureAll);
