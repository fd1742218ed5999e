// This folder lists and examines other processes, with one `Platform` for each operating system.
import { InputError } from '#core/errors.js';
import { LINUX } from './linux.js';
import { MACOS } from './macos.js';
import type { Platform } from './platform.js';
import { WINDOWS } from './windows.js';

const PLATFORMS: Partial<Record<NodeJS.Platform, Platform>> = {
  linux: LINUX,
  darwin: MACOS,
  win32: WINDOWS,
};

export function currentPlatform(): Platform {
  const platform = PLATFORMS[process.platform];
  if (!platform) throw new InputError(`--attach does not work on ${process.platform}`);
  return platform;
}

export interface NodeProcess {
  readonly pid: number;
  readonly command: string;
  readonly folder?: string;
}

/** This user's Node processes but this one, highest id first. */
export function nodeProcesses(): NodeProcess[] {
  const platform = currentPlatform();
  const pids = platform.candidates().filter((pid) => pid !== process.pid);
  return pids
    .toSorted((a, b) => b - a)
    .flatMap((pid) => {
      const facts = platform.examine(pid);
      if (!facts?.isOwn || !facts.isNode || facts.state === 'ended') return [];
      return { pid, command: facts.args.join(' '), folder: facts.folder };
    });
}
