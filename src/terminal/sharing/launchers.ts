// A launcher such as nodemon reads the terminal that it shares with the program, and so takes the
// viewer's keys. On Linux, /proc shows which process is reading.
import { basename } from 'node:path';
import { isatty } from 'node:tty';
import { commandLineOf, openFilesOf, readProc } from '#core/runtime/proc.js';
import { runnerThatReadsKeys } from '#integrations/test-runners.js';

const EPOLLIN = 1;
const EPOLL = 'anon_inode:[eventpoll]';
const FILE_WATCHER = 'anon_inode:inotify';
const TERMINAL = /^\/dev\/(?:pts\/\d+|tty\w*)$/;

function statusOf(pid: number): { parent: number; terminal: number } {
  const stat = readProc(pid, 'stat');
  const [, parent, , , terminal] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { parent: Number(parent ?? 0), terminal: Number(terminal ?? 0) };
}

/** The device number of the controlling terminal, or 0 if that is not known. */
export function terminalNumber(): number {
  return statusOf(process.pid).terminal;
}

/** The ancestors of this process that have the same terminal, nearest first. */
export function launchers(): number[] {
  const found: number[] = [];
  const own = statusOf(process.pid);
  for (let pid = own.parent; pid > 0 && own.terminal > 0;) {
    const { parent, terminal } = statusOf(pid);
    if (terminal !== own.terminal) break;
    found.push(pid);
    pid = parent;
  }
  return found;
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

/** The name of another process that reads this terminal's keys, if there is one. */
export function findOtherKeyReader(): string | undefined {
  const runner = runnerThatReadsKeys();
  if (runner) return runner;
  const reader = launchers().find(readsTerminal);
  return reader === undefined ? undefined : `${nameOf(reader)} (process ${reader})`;
}
