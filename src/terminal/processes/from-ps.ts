// Processes as `ps` shows them, with the options of POSIX. Windows has no `ps`, and shows nothing.
import { statSync } from 'node:fs';
import { orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import {
  ancestorsOnTerminal,
  type ProcessStatus,
  type ProcessTable,
  type TerminalDevice,
} from './process-table.js';

const TIMEOUT_MS = 2000;

function runPs(pid: number): string | undefined {
  const args = ['-o', 'ppid=', '-o', 'tty=', '-p', String(pid)];
  const { spawnSync } = library('node:child_process');
  return spawnSync('ps', args, { encoding: 'utf8', timeout: TIMEOUT_MS }).stdout;
}

function statusOf(pid: number): ProcessStatus {
  const row = process.platform === 'win32' ? undefined : orUndefined(() => runPs(pid));
  // With no terminal, the name is `?`, `??` or `-`.
  const [, parent = 0, terminal] = /(\d+) +(\w\S*)?/.exec(row ?? '') ?? [];
  return { parent: Number(parent), terminal };
}

function findTerminal(): TerminalDevice | undefined {
  const name = statusOf(process.pid).terminal;
  if (name === undefined) return undefined;
  const path = `/dev/${name}`;
  return orUndefined(() => ({ id: statSync(path).rdev, path }));
}

// Each answer costs a process, so it is kept.
let known: { readonly terminal: TerminalDevice | undefined } | undefined;
let launchers: number[] | undefined;

export const FROM_PS: ProcessTable = {
  terminal: () => (known ??= { terminal: findTerminal() }).terminal,
  launchers: () => (launchers ??= ancestorsOnTerminal(statusOf)),
  threadId: () => process.pid,
};
