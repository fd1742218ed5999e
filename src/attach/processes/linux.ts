import { readdirSync, readFileSync } from 'node:fs';
import { endianness } from 'node:os';
import { orUndefined } from '#core/errors.js';
import { commandLineOf, openFilesOf, readProc, readProcLink } from '#core/runtime/proc.js';
import { isNodeBinary } from './node-binary.js';
import {
  hasInspectorSignal,
  stateOf,
  type ListeningPort,
  type Platform,
  type ProcessFacts,
} from './platform.js';

const TCP_LISTEN = '0A';

function examine(pid: number): ProcessFacts | undefined {
  const status = readProc(pid, 'status');
  const field = (name: string) => new RegExp(`^${name}:\\s*(.*)$`, 'm').exec(status)?.[1] ?? '';
  // /proc also answers for a thread.
  if (Number(field('Tgid')) !== pid) return undefined;
  const [realUser, effectiveUser] = field('Uid').split(/\s+/).map(Number);
  const isOwn = realUser === process.getuid!() && effectiveUser === process.geteuid!();
  const environment = isOwn ? readProc(pid, 'environ').split('\0') : [];
  const prefix = 'NODE_OPTIONS=';
  return {
    isOwn,
    state: stateOf(field('State')),
    isNode: isOwn && isNodeBinary(`/proc/${pid}/exe`),
    catchesSignal: hasInspectorSignal(field('SigCgt')),
    isContained: readProcLink(pid, 'ns/net') !== readProcLink(process.pid, 'ns/net'),
    args: commandLineOf(pid),
    nodeOptions: environment.find((each) => each.startsWith(prefix))?.slice(prefix.length) ?? '',
    folder: readProcLink(pid, 'cwd'),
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

function listeningPorts(pid: number): ListeningPort[] {
  const rows = (readProc(pid, 'net/tcp') + readProc(pid, 'net/tcp6')).split('\n');
  const listening = rows
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row[3] === TCP_LISTEN);
  const own = [...openFilesOf(pid).values()];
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
  return children === '' && /epoll|ep_poll/.test(readProc(pid, 'wchan'));
}

export const LINUX: Platform = {
  candidates: () => readdirSync('/proc').map(Number).filter(Number.isInteger),
  examine,
  listeningPorts,
  isIdle,
};
