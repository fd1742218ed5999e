// A launcher such as nodemon reads the terminal that it shares with the program, and so takes the
// viewer's keys. On Linux, /proc shows who is waiting for them.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { isatty } from 'node:tty';

const EPOLLIN = 1;
const EPOLL = 'anon_inode:[eventpoll]';
const FILE_WATCHER = 'anon_inode:inotify';
const TERMINAL = /^\/dev\/(?:pts\/\d+|tty\w*)$/;

/** `undefined` for what is gone, is another user's, or does not exist on this system. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const readProc = (pid: number, file: string) =>
  attempt(() => readFileSync(`/proc/${pid}/${file}`, 'utf8')) ?? '';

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

/** The descriptors that an epoll descriptor waits to read. */
function awaitedBy(pid: number, epoll: string): string[] {
  const watches = readProc(pid, `fdinfo/${epoll}`).matchAll(/^tfd: +(\d+) events: +(\w+)/gm);
  return [...watches]
    .filter((watch) => parseInt(watch[2]!, 16) & EPOLLIN)
    .map((watch) => watch[1]!);
}

function takesKeys(pid: number): boolean {
  const descriptors = attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? [];
  const targetOf = (fd: string) => attempt(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) ?? '';
  // After a prompt, the terminal stays in the epoll set though no one reads it any more. So a
  // launcher counts only if it also watches files, or has kept the standard input for itself.
  if (isatty(0) && !descriptors.some((fd) => targetOf(fd) === FILE_WATCHER)) return false;

  const epolls = descriptors.filter((fd) => targetOf(fd) === EPOLL);
  // In execSync, a process waits on an event loop of that call's, and its own reads nothing.
  const waitedOn = String(Number(readProc(pid, 'syscall').split(' ')[1]));
  return (epolls.includes(waitedOn) ? [waitedOn] : epolls).some((epoll) =>
    awaitedBy(pid, epoll).some((fd) => TERMINAL.test(targetOf(fd))),
  );
}

/** `nodemon` for `node /usr/bin/nodemon app.js`. */
function nameOf(pid: number): string {
  const [program = '', ...args] = readProc(pid, 'cmdline').split('\0');
  const script = program.includes('node') ? args.find((each) => /^[^-]/.test(each)) : undefined;
  const inPackage = /.*node_modules\/(?:\.bin\/)?((?:@[^/]+\/)?[^/]+)/.exec(script ?? '')?.[1];
  return inPackage ?? basename(script ?? program);
}

/** Who takes the keys that are typed at this process's terminal, if anyone does. */
export function findRival(): string | undefined {
  if (process.env.VITEST_MODE === 'WATCH') return "Vitest's watch mode";
  const rival = launchers().find(takesKeys);
  return rival === undefined ? undefined : `${nameOf(rival)} (process ${rival})`;
}
