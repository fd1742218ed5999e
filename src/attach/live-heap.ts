// Takes a heap snapshot of this process, and maps its ids back to the live objects.
import { closeSync, fstatSync } from 'node:fs';
import type { Runtime } from 'node:inspector';
import { join } from 'node:path';
import { systemCause } from '#sources/files/input/system-errors.js';
import { createTab, type Setup } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { InputError } from '#core/errors.js';
import { IS_NODE } from '#core/runtime/runtime.js';
import { wait, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, noticeNode } from '#core/tree/nodes.js';
import { heapObject, post } from '#sources/values/inspector/inspector.js';
import { HeapSource } from '#sources/heap/heap-source.js';
import { formatBytes } from '#core/text/numbers.js';
import { AskingSource } from './memory/asking-source.js';
import { maxMemoryBytes, memoryShortage, SNAPSHOT, stallWarning } from './memory/costs.js';
import { saveSnapshot, takeSnapshot } from './snapshot-file.js';
import { withForcedCollections } from './memory/gc-check.js';

export function snapshotWarning(): string {
  const heap = formatBytes(process.memoryUsage().heapUsed);
  return (
    `taking a snapshot of a ${heap} heap ${stallWarning(SNAPSHOT)}, and needs up to ` +
    `${formatBytes(maxMemoryBytes(SNAPSHOT))} more memory, most of which the program keeps`
  );
}

/** Why the user must be asked before a snapshot, or `undefined` if there is no need. */
export function snapshotRisk(): string | undefined {
  if (!IS_NODE) throw new InputError('a heap snapshot needs Node');
  return memoryShortage(SNAPSHOT);
}

function saveRow(fd: number, folder: string): Node {
  const time = new Date().toISOString().replace(/\D/g, '');
  const path = join(
    folder,
    `Heap.${time.slice(0, 8)}.${time.slice(8, 14)}.${process.pid}.heapsnapshot`,
  );
  const key = labelKey('save');
  function* activate(): Task<Node> {
    try {
      yield* wait((signal) => saveSnapshot(fd, path, signal));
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
export function liveHeapSource(saveFolder: string): HeapSource {
  const fd = takeSnapshot();
  const file = { name: 'heap', fd, bytes: fstatSync(fd).size };
  const extraRows = [saveRow(fd, saveFolder)];
  const options = { liveObject: liveObjectFinder(), extraRows, onClose: () => closeSync(fd) };
  return new HeapSource({ file, isBackground: true }, options);
}

/** Given a risk, the tab asks first. Otherwise the snapshot is taken at once. */
export function liveHeapTab(
  setup: Setup,
  risk: string | undefined,
  take = () => withForcedCollections(() => liveHeapSource(process.cwd())),
): Tab {
  const source = risk ? new AskingSource(risk, take) : take();
  return createTab({ ...setup, title: setup.title ?? 'heap' }, () => source);
}
