// Written from the manuals of ps(1) and lsof(8), and not run on macOS.
import { spawnSync } from 'node:child_process';
import { isNodeBinary } from './node-binary.js';
import { stateOf, type ListeningPort, type Platform, type ProcessFacts } from './platform.js';

function linesOf(program: string, ...args: string[]): string[] {
  const { stdout } = spawnSync(program, args, { encoding: 'utf8' });
  return (stdout || '').split('\n').filter(Boolean);
}

/** The names of the files that a process has open in this role. */
function openFiles(pid: number, role: 'txt' | 'cwd'): string[] {
  const fields = linesOf('lsof', '-a', '-p', String(pid), '-d', role, '-Fn');
  return fields.filter((field) => field.startsWith('n')).map((field) => field.slice(1));
}

function examine(pid: number): ProcessFacts | undefined {
  const columns = ['-ww', '-o', 'uid=', '-o', 'state=', '-o', 'command=', '-p', String(pid)];
  const [row] = linesOf('ps', ...columns);
  if (row === undefined) return undefined;
  const [user, state = '', ...args] = row.trim().split(/\s+/);
  const [withEnvironment = ''] = linesOf('ps', '-E', ...columns);
  const isOwn = Number(user) === process.getuid!();
  const [program] = isOwn ? openFiles(pid, 'txt') : [];
  return {
    isOwn,
    state: stateOf(state),
    isNode: program !== undefined && isNodeBinary(program),
    // ps does not show this. Node catches SIGUSR1 from its start, unless a flag says otherwise.
    catchesSignal: true,
    isContained: false,
    args,
    nodeOptions: / NODE_OPTIONS=(.*?)(?= [A-Z_]+=|$)/.exec(withEnvironment)?.[1] ?? '',
    folder: isOwn ? openFiles(pid, 'cwd')[0] : undefined,
  };
}

function listeningPorts(pid: number): ListeningPort[] {
  const ports: ListeningPort[] = [];
  let isOwn = false;
  for (const field of linesOf('lsof', '-nP', '-iTCP', '-sTCP:LISTEN', '-Fpn')) {
    if (field.startsWith('p')) isOwn = Number(field.slice(1)) === pid;
    const [, host, port] = /^n\[?(.*?)\]?:(\d+)$/.exec(field) ?? [];
    if (host) ports.push({ host: host === '*' ? '0.0.0.0' : host, port: Number(port), isOwn });
  }
  return ports;
}

export const MACOS: Platform = {
  candidates: () => linesOf('pgrep', '-U', String(process.getuid!()), 'node').map(Number),
  examine,
  listeningPorts,
  isIdle: () => false,
};
