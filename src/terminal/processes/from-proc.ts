// Processes as Linux's /proc shows them. It also shows which of them waits for the terminal's keys.
import { readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { isatty } from 'node:tty';
import { orUndefined } from '#core/errors.js';
import { commandLineOf, openFilesOf, readProc } from '#core/runtime/proc.js';
import {
  ancestorsOnTerminal,
  type ProcessStatus,
  type ProcessTable,
  type TerminalDevice,
} from './process-table.js';

const EPOLLIN = 1;
const EPOLL = 'anon_inode:[eventpoll]';
const FILE_WATCHER = 'anon_inode:inotify';
const TERMINAL = /^\/dev\/(?:pts\/\d+|tty\w*)$/;
const PSEUDO_TERMINAL_MAJOR = 136;

function statusOf(pid: number): ProcessStatus & { terminal?: number } {
  const stat = readProc(pid, 'stat');
  const [, parent, , , terminal] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { parent: Number(parent ?? 0), terminal: Number(terminal) || undefined };
}

function terminal(): TerminalDevice | undefined {
  const id = statusOf(process.pid).terminal;
  if (id === undefined) return undefined;
  // proc(5): the major number is in bits 8 to 19, and the minor is on both sides of it.
  const major = (id >> 8) & 0xfff;
  const minor = (id & 0xff) | ((id >>> 20) << 8);
  return { id, path: major === PSEUDO_TERMINAL_MAJOR ? `/dev/pts/${minor}` : undefined };
}

/** The descriptors that an epoll descriptor watches for input. */
function watchedForInput(pid: number, epoll: number): number[] {
  const watches = readProc(pid, `fdinfo/${epoll}`).matchAll(/^tfd: +(\d+) events: +(\w+)/gm);
  return [...watches]
    .filter((watch) => parseInt(watch[2]!, 16) & EPOLLIN)
    .map((watch) => Number(watch[1]));
}

function readsTerminal(pid: number): boolean {
  const files = openFilesOf(pid);
  // After a prompt, the terminal stays in the epoll set though no one reads it any more. So a
  // launcher counts only if it also watches files, or has kept the standard input for itself.
  if (isatty(0) && ![...files.values()].includes(FILE_WATCHER)) return false;

  const epolls = [...files.keys()].filter((fd) => files.get(fd) === EPOLL);
  // In execSync, a process waits on that call's own event loop, and its main loop reads nothing.
  const waitedOn = Number(readProc(pid, 'syscall').split(' ')[1]);
  return (epolls.includes(waitedOn) ? [waitedOn] : epolls).some((epoll) =>
    watchedForInput(pid, epoll).some((fd) => TERMINAL.test(files.get(fd) ?? '')),
  );
}

/** `nodemon` for `node /usr/bin/nodemon app.js`. */
function nameOf(pid: number): string {
  const [program = '', ...args] = commandLineOf(pid);
  const script = program.includes('node') ? args.find((each) => /^[^-]/.test(each)) : undefined;
  const inPackage = /.*node_modules\/(?:\.bin\/)?((?:@[^/]+\/)?[^/]+)/.exec(script ?? '')?.[1];
  return inPackage ?? basename(script ?? program);
}

export const FROM_PROC: ProcessTable = {
  terminal,
  launchers: () => ancestorsOnTerminal(statusOf),
  // Each thread has a number of its own, so a worker that was terminated is seen to be gone.
  threadId() {
    const link = orUndefined(() => readlinkSync('/proc/thread-self'));
    return link === undefined ? process.pid : Number(basename(link));
  },
  findKeyReader() {
    const reader = ancestorsOnTerminal(statusOf).find(readsTerminal);
    return reader === undefined ? undefined : `${nameOf(reader)} (process ${reader})`;
  },
};
