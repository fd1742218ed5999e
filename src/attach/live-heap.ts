// Takes a heap snapshot of this process, and maps its ids back to the live objects.
import * as fs from 'node:fs';
import type { Runtime } from 'node:inspector';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemCause } from '#sources/files/input/system-errors.js';
import { createTab, type Setup } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { IS_NODE } from '#core/runtime/runtime.js';
import { wait, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, noticeNode } from '#core/tree/nodes.js';
import { heapObject, post } from '#sources/values/inspector/inspector.js';
import { HeapSource } from '#sources/heap/heap-source.js';
import { fileChunks } from '#sources/heap/snapshot/chunks.js';
import { formatBytes } from '#core/text/numbers.js';

/** Extra memory per byte of heap: V8 builds the snapshot's whole graph before it writes it. */
const MEMORY_PER_HEAP_BYTE = 7;
const OWNER_ONLY = 0o600;

export function snapshotWarning(): string {
  const { heapUsed } = process.memoryUsage();
  return (
    `taking a snapshot of a ${formatBytes(heapUsed)} heap stops the program until it is written, ` +
    `and can need ${formatBytes(heapUsed * MEMORY_PER_HEAP_BYTE)} more memory`
  );
}

function removeIfPossible(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // Windows may keep the folder of an open file. It is tried again when that is closed.
  }
}

/** The file is unlinked at once, so that nothing is left however the process ends. */
function takeSnapshot(): { fd: number; folder: string } {
  if (!IS_NODE) throw new InputError('a heap snapshot needs Node');
  let folder: string | undefined;
  try {
    folder = fs.mkdtempSync(join(tmpdir(), 'scry-heap-'));
    const path = library('node:v8').writeHeapSnapshot(join(folder, 'live.heapsnapshot'));
    return { fd: fs.openSync(path, 'r'), folder };
  } catch (error) {
    throw new InputError(`cannot write a heap snapshot in ${tmpdir()}: ${systemCause(error)}`);
  } finally {
    if (folder) removeIfPossible(folder);
  }
}

function saveRow(fd: number, folder: string): Node {
  const time = new Date().toISOString().replace(/\D/g, '');
  const path = join(
    folder,
    `Heap.${time.slice(0, 8)}.${time.slice(8, 14)}.${process.pid}.heapsnapshot`,
  );
  const key = labelKey('save');
  async function copy(signal: AbortSignal): Promise<void> {
    const output = await fs.promises.open(path, 'wx', OWNER_ONLY);
    try {
      for await (const chunk of fileChunks(fd, true)) await output.appendFile(chunk, { signal });
    } catch (error) {
      fs.rmSync(path, { force: true });
      throw error;
    } finally {
      await output.close();
    }
  }
  function* activate(): Task<Node> {
    try {
      yield* wait(copy);
    } catch (error) {
      throw new InputError(`cannot save ${path}: ${systemCause(error)}`);
    }
    return noticeNode(key, `saved as ${path}`);
  }
  return { ...noticeNode(key, `→ keeps the snapshot, in ${folder}`), isMetadata: true, activate };
}

/** The id of this process's global object. `0` once V8 has forgotten its ids. */
function idOfGlobal(): string | undefined {
  const objectGroup = 'scry-heap';
  const reply = post<Runtime.EvaluateReturnType>('Runtime.evaluate', {
    expression: 'this',
    objectGroup,
  });
  const objectId = reply?.result.objectId;
  const id = post<{ heapSnapshotObjectId: string }>('HeapProfiler.getHeapObjectId', { objectId });
  post('Runtime.releaseObjectGroup', { objectGroup });
  return id?.heapSnapshotObjectId;
}

/** Each lookup of an id walks the whole heap, so the results are cached, weakly. */
function liveObjectFinder(): (id: number) => unknown {
  const found = new Map<number, WeakRef<object>>();
  // V8 forgets all ids when any debugger disconnects, and later gives them out again.
  const globalId = idOfGlobal();
  return (id) => {
    const known = found.get(id)?.deref();
    if (known) return known;
    if (globalId === undefined || idOfGlobal() !== globalId) {
      throw new InputError('V8 has forgotten the ids of this snapshot: take another');
    }
    const object = heapObject(id);
    if (object === undefined) throw new InputError('that object is gone: it has been collected');
    found.set(id, new WeakRef(object as object));
    return object;
  };
}

/** Stops the program while the snapshot is written. Another thread then analyses it. */
export function liveHeapTab(setup: Setup, saveFolder = process.cwd()): Tab {
  const { fd, folder } = takeSnapshot();
  const file = { name: 'heap', fd, bytes: fs.fstatSync(fd).size };
  const source = new HeapSource(
    { file, isBackground: true },
    {
      liveObject: liveObjectFinder(),
      extraRows: [saveRow(fd, saveFolder)],
      onClose() {
        fs.closeSync(fd);
        removeIfPossible(folder);
      },
    },
  );
  return createTab({ ...setup, title: setup.title ?? 'heap' }, () => source);
}
