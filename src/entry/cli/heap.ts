// Which inputs are heap snapshots. The code that reads them loads only then.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { currentSettings } from '#viewer/session/configuration.js';
import { createTab } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { UsageError, orUndefined } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type { Invocation } from './flags.js';
import { fileTab } from './open-file.js';
import { QUERY_FLAGS } from '#query/flags/query-flags.js';

const SNAPSHOT_NAME = /\.heapsnapshot(?:\.gz)?$/i;
const SNAPSHOT_START = '{"snapshot":{"meta":{"node_fields"';

/** These treat the file as a document. */
const READING_FLAGS = ['format', 'encoding', 'follow'] as const;
const DATA_FLAGS = ['eval', 'strict', ...QUERY_FLAGS] as const;

function startsAsSnapshot(path: string): boolean {
  // What is read from a pipe would be lost to the reader that comes next.
  if (!statSync(path).isFile()) return false;
  const start = Buffer.alloc(SNAPSHOT_START.length);
  const fd = openSync(path, 'r');
  readSync(fd, start, 0, start.length, 0);
  closeSync(fd);
  return start.toString('latin1') === SNAPSHOT_START;
}

const isSnapshot = (path: string) =>
  path !== '-' && (SNAPSHOT_NAME.test(path) || orUndefined(() => startsAsSnapshot(path)));

/** Without `--heap`, only the viewer analyses a snapshot as a heap: printing gives its JSON. */
export function wantsHeap(
  paths: readonly string[],
  flags: Invocation,
  isForViewer: boolean,
): boolean {
  if (flags.heap) return true;
  const wantsDocument = [...READING_FLAGS, ...DATA_FLAGS].some((name) => flags[name] !== undefined);
  return isForViewer && !wantsDocument && paths.some(isSnapshot);
}

function heapTab(path: string, earlierPath?: string): Tab {
  const { openHeap } = loadBundle<typeof import('#attach/heap-bundle.js')>('heap');
  const names = [earlierPath, path].flatMap((each) => (each === '-' ? 'stdin' : (each ?? [])));
  const setup = { title: names.join(' → '), settings: currentSettings() };
  return createTab(setup, () => openHeap(path, earlierPath));
}

export async function heapTabs(
  paths: readonly string[],
  flags: Invocation,
  isForViewer: boolean,
): Promise<Tab[]> {
  if (!flags.heap) {
    const tabs: Tab[] = [];
    for (const path of paths) {
      tabs.push(isSnapshot(path) ? heapTab(path) : await fileTab(path, flags, isForViewer));
    }
    return tabs;
  }
  const conflicting = READING_FLAGS.find((name) => flags[name] !== undefined);
  if (conflicting) throw new UsageError(`--heap and --${conflicting} do not go together`);
  const [first, second, third] = paths;
  if (first === undefined || third !== undefined) {
    throw new UsageError('--heap takes a snapshot, two to compare, or --attach PID');
  }
  return [second === undefined ? heapTab(first) : heapTab(second, first)];
}
