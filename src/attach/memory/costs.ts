// What a search or a snapshot of the heap costs, and whether this process can afford it.
// The factors are the extremes that bench/heap-costs.js has measured, per byte of heap.
import { freemem, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { formatBytes } from '#core/text/numbers.js';
import { cgroupRoom } from './cgroup.js';
import { heapRoom, type HeapFacts } from './heap-limit.js';

interface Work {
  readonly name: string;
  /** What it adds to the heap itself, and to the whole process. */
  readonly heapFactor: number;
  readonly memoryFactor: number;
  readonly msPerMegabyte: readonly [least: number, most: number];
}

/** The result has 8 bytes for each object found, and a small object has 32. */
export const SEARCH: Work = {
  name: 'a search of the heap',
  heapFactor: 1 / 4,
  memoryFactor: 2,
  msPerMegabyte: [2, 30],
};

/** V8 builds the whole graph outside the heap before it writes it, and scry then analyses it. */
export const SNAPSHOT: Work = {
  name: 'a heap snapshot',
  heapFactor: 1 / 50,
  memoryFactor: 35,
  msPerMegabyte: [8, 200],
};

export function currentHeap(): HeapFacts {
  const { used_heap_size: usedBytes, heap_size_limit: sizeLimit } = getHeapStatistics();
  return { usedBytes, sizeLimit, flags: [process.env.NODE_OPTIONS, ...process.execArgv].join(' ') };
}

/** macOS counts almost nothing as free, and compresses or swaps when memory is asked for. */
function machineRoom(): number {
  return process.platform === 'darwin' ? totalmem() - process.memoryUsage.rss() : freemem();
}

export const maxMemoryBytes = (work: Work): number => currentHeap().usedBytes * work.memoryFactor;

export const maxStallMs = ({ msPerMegabyte }: Work): number =>
  (currentHeap().usedBytes / 1e6) * msPerMegabyte[1];

/** `stops the program for about 0.2 to 1.5 s` */
export function stallWarning(work: Work, times = 1): string {
  const megabytes = (times * currentHeap().usedBytes) / 1e6;
  const bounds = work.msPerMegabyte.map((ms) => {
    const seconds = Math.max(0.1, (megabytes * ms) / 1000);
    return seconds.toFixed(seconds < 10 ? 1 : 0);
  });
  return `stops the program for about ${[...new Set(bounds)].join(' to ')} s`;
}

/** Why the work could end the program, or `undefined` if there is room for it. */
export function memoryShortage(
  work: Work,
  { heap = currentHeap(), cgroup = cgroupRoom(), machine = machineRoom() } = {},
): string | undefined {
  const memory = heap.usedBytes * work.memoryFactor;
  const limits = [
    { need: heap.usedBytes * work.heapFactor, room: heapRoom(heap), owner: 'the heap' },
    { need: memory, room: cgroup, owner: 'its cgroup' },
    { need: memory, room: machine, owner: 'the machine' },
  ];
  const tight = limits.find(({ need, room }) => need > room);
  if (!tight) return undefined;
  const [need, room] = [formatBytes(tight.need), formatBytes(tight.room)];
  return `${work.name} could end the program: it may need ${need}, and ${tight.owner} has ${room} left`;
}
