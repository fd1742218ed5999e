// This folder lists and examines other processes, with one `Platform` for each way to do that.
import { readProc } from '#core/runtime/proc.js';
import { LINUX } from './linux.js';
import { hasNodeName } from './node-binary.js';
import type { Platform } from './platform.js';
import { PS_LSOF } from './ps-lsof.js';
import { WINDOWS } from './windows.js';

const PLATFORMS = { proc: LINUX, ps: PS_LSOF, windows: WINDOWS };

export type PlatformName = keyof typeof PLATFORMS;

let chosen: PlatformName | undefined;

export function platformName(): PlatformName {
  if (process.platform === 'win32') return 'windows';
  return (chosen ??= readProc(process.pid, 'status').includes('Tgid:') ? 'proc' : 'ps');
}

/** For the injector, which examines a process in the way that the command does. */
export function usePlatform(name: PlatformName): void {
  chosen = name;
}

export const currentPlatform = (): Platform => PLATFORMS[platformName()];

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
      if (!facts?.isOwn || facts.state === 'ended') return [];
      // One that cannot be examined is listed too, so that choosing it gives the reason.
      if (!(facts.isNode ?? hasNodeName(facts.args[0] ?? ''))) return [];
      return { pid, command: facts.args.join(' '), folder: facts.folder };
    });
}
