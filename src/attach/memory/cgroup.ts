// How much memory this process's cgroups have left. Node's `availableMemory` will not do: it counts
// cached files as used, and misses the limit of a parent, such as a pod or a systemd slice.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { orUndefined } from '#core/errors.js';

const VERSIONS = [
  {
    membership: /^0::(.*)$/m,
    mount: '',
    limit: 'memory.max',
    usage: 'memory.current',
    cache: /^(?:in)?active_file (\d+)$/gm,
  },
  {
    membership: /^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)$/m,
    mount: 'memory',
    limit: 'memory.limit_in_bytes',
    usage: 'memory.usage_in_bytes',
    cache: /^total_(?:in)?active_file (\d+)$/gm,
  },
];

const read = (...path: string[]) =>
  orUndefined(() => readFileSync(posix.join(...path), 'utf8')) ?? '';

function roomIn(folder: string, version: (typeof VERSIONS)[number]): number {
  const limit = parseInt(read(folder, version.limit));
  if (Number.isNaN(limit)) return Infinity;
  let used = parseInt(read(folder, version.usage)) || 0;
  // The kernel drops cached files before it kills a process.
  for (const [, bytes] of read(folder, 'memory.stat').matchAll(version.cache)) {
    used -= Number(bytes);
  }
  return Math.max(0, limit - used);
}

/** `Infinity` if there is no limit. `root` is that of the file system. */
export function cgroupRoom(root = '/'): number {
  const memberships = read(root, 'proc/self/cgroup');
  let room = Infinity;
  for (const version of VERSIONS) {
    const names = version.membership.exec(memberships)?.[1]?.split('/') ?? [];
    // A container may have its own group mounted at the top, whatever the path says.
    for (let depth = 1; depth <= names.length; depth++) {
      const folder = posix.join(root, 'sys/fs/cgroup', version.mount, ...names.slice(0, depth));
      room = Math.min(room, roomIn(folder, version));
    }
  }
  return room;
}
