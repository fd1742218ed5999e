import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { constants, endianness } from 'node:os';
import { isNodeBinary } from './node-binary.js';
import type { ListeningPort, Platform, ProcessFacts } from './platform.js';

const TCP_LISTEN = '0A';

/** A process may end, or be out of reach, at any time. */
function orUndefined<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const read = (pid: number, name: string) =>
  orUndefined(() => readFileSync(`/proc/${pid}/${name}`, 'utf8')) ?? '';
const link = (pid: number, name: string) => orUndefined(() => readlinkSync(`/proc/${pid}/${name}`));

function stateOf(letter: string): ProcessFacts['state'] {
  if (/^[ZX]/.test(letter)) return 'ended';
  return /^t/i.test(letter) ? 'stopped' : 'running';
}

function examine(pid: number): ProcessFacts | undefined {
  const status = read(pid, 'status');
  const field = (name: string) => new RegExp(`^${name}:\\s*(.*)$`, 'm').exec(status)?.[1] ?? '';
  // /proc also answers for a thread.
  if (Number(field('Tgid')) !== pid) return undefined;
  const [realUser, effectiveUser] = field('Uid').split(/\s+/).map(Number);
  const isOwn = realUser === process.getuid!() && effectiveUser === process.geteuid!();
  const caught = BigInt(`0x${field('SigCgt') || 0}`);
  const environment = isOwn ? read(pid, 'environ').split('\0') : [];
  const prefix = 'NODE_OPTIONS=';
  return {
    isOwn,
    state: stateOf(field('State')),
    isNode: isOwn && isNodeBinary(`/proc/${pid}/exe`),
    catchesSignal: ((caught >> BigInt(constants.signals.SIGUSR1 - 1)) & 1n) === 1n,
    isContained: link(pid, 'ns/net') !== link(process.pid, 'ns/net'),
    args: read(pid, 'cmdline').split('\0').filter(Boolean),
    nodeOptions: environment.find((each) => each.startsWith(prefix))?.slice(prefix.length) ?? '',
    folder: link(pid, 'cwd'),
  };
}

/** The kernel prints an address as 32-bit words in the machine's own byte order. */
function hostOf(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  if (endianness() === 'LE') bytes.swap32();
  if (bytes.length === 4) return bytes.join('.');
  const groups = bytes.toString('hex').match(/..../g)!;
  return new URL(`http://[${groups.join(':')}]`).hostname.slice(1, -1);
}

/** What the process has open, by rising descriptor. */
function openFiles(pid: number): (string | undefined)[] {
  const descriptors = orUndefined(() => readdirSync(`/proc/${pid}/fd`)) ?? [];
  return descriptors
    .map(Number)
    .sort((a, b) => a - b)
    .map((each) => link(pid, `fd/${each}`));
}

function listeningPorts(pid: number): ListeningPort[] {
  const rows = (read(pid, 'net/tcp') + read(pid, 'net/tcp6')).split('\n');
  const listening = rows
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row[3] === TCP_LISTEN);
  const own = openFiles(pid);
  const positionOf = (row: string[]) => own.indexOf(`socket:[${row[9]}]`);
  return listening
    .toSorted((a, b) => positionOf(a) - positionOf(b))
    .map((row) => {
      const [address = '', port = ''] = row[1]!.split(':');
      return { host: hostOf(address), port: parseInt(port, 16), isOwn: positionOf(row) >= 0 };
    });
}

/** `execSync` waits for events too, in a loop of its own: so a process with children may be blocked. */
function isIdle(pid: number): boolean {
  const children = orUndefined(() => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
  return children === '' && /epoll|ep_poll/.test(read(pid, 'wchan'));
}

export const LINUX: Platform = {
  candidates: () => readdirSync('/proc').map(Number).filter(Number.isInteger),
  examine,
  listeningPorts,
  isIdle,
};
