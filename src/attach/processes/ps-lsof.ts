// For macOS and other systems without /proc. It uses only options that the `ps` and `lsof` of both
// macOS and Linux have. It is tested on Linux, and has not been run on macOS.
import { caughtSignals } from './caught-signals.js';
import { hasNodeName, isNodeBinary } from './node-binary.js';
import {
  hasInspectorSignal,
  stateOf,
  type ListeningPort,
  type Platform,
  type ProcessFacts,
} from './platform.js';
import { linesOf } from './tools.js';

interface OpenFile {
  readonly pid: number;
  /** A number, `cwd`, or `txt` for the executable and then its libraries. */
  readonly descriptor: string;
  readonly type: string;
  readonly name: string;
}

/** Outside a UTF-8 locale, `lsof` writes each byte of other characters as `\xNN`. */
function unescaped(name: string): string {
  return name.replace(/(?:\\x[\da-f]{2})+/g, (bytes) =>
    Buffer.from(bytes.replaceAll('\\x', ''), 'hex').toString(),
  );
}

/** `lsof -F` writes one field a line, after a letter. A file's name is its last field. */
function openFiles(...selection: string[]): OpenFile[] {
  const files: OpenFile[] = [];
  const fields: Partial<Record<string, string>> = {};
  for (const line of linesOf('lsof', '-nPw', '-Fpftn', '-a', ...selection)) {
    fields[line[0]!] = line.slice(1);
    if (!line.startsWith('n')) continue;
    const { p: pid, f: descriptor = '', t: type = '', n: name = '' } = fields;
    files.push({ pid: Number(pid), descriptor, type, name: unescaped(name) });
  }
  return files;
}

/** `ps e` writes the environment after the command, with only spaces between the variables. */
function nodeOptionsOf(pid: number): string {
  const text = linesOf('ps', 'eww', '-o', 'command=', '-p', String(pid)).join(' ');
  const values = text.matchAll(/ NODE_OPTIONS=(.*?)(?= [A-Za-z_]\w*=|$)/g);
  return Array.from(values, ([, value]) => value).join(' ');
}

function examine(pid: number): ProcessFacts | undefined {
  const columns = ['ruid=', 'uid=', 'state=', 'command='].flatMap((each) => ['-o', each]);
  const row = linesOf('ps', '-ww', ...columns, '-p', String(pid)).join(' ');
  const [, realUser, user, state = '', command = ''] =
    /^\s*(-?\d+)\s+(-?\d+)\s+(\S+)\s*(.*)/.exec(row) ?? [];
  if (user === undefined) return undefined;
  const isOwn = Number(realUser) === process.getuid!() && Number(user) === process.geteuid!();
  const files = isOwn ? openFiles('-p', String(pid), '-d', 'txt,cwd') : [];
  const nameOf = (descriptor: string) =>
    files.find((file) => file.descriptor === descriptor && /REG|DIR/.test(file.type))?.name;
  const program = nameOf('txt');
  const isNode = program === undefined ? undefined : isNodeBinary(program);
  const caught = isNode ? caughtSignals(pid) : undefined;
  return {
    isOwn,
    state: stateOf(state),
    isNode,
    catchesSignal: caught === undefined ? undefined : hasInspectorSignal(caught),
    isContained: false,
    args: command.split(/\s+/),
    nodeOptions: isNode ? nodeOptionsOf(pid) : '',
    folder: nameOf('cwd'),
  };
}

function listeningPorts(pid: number): ListeningPort[] {
  return openFiles('-iTCP', '-sTCP:LISTEN').flatMap((file) => {
    const [, host, port] = /^\[?(.*?)\]?:(\d+)$/.exec(file.name) ?? [];
    if (!host) return [];
    const wildcard = file.type === 'IPv6' ? '::' : '0.0.0.0';
    return { host: host === '*' ? wildcard : host, port: Number(port), isOwn: file.pid === pid };
  });
}

/** By the executable's name, since `process.title` changes the one that `ps` and `pgrep` see. */
function candidates(): number[] {
  const programs = openFiles('-u', String(process.getuid!()), '-d', 'txt');
  return [...new Set(programs.filter(({ name }) => hasNodeName(name)).map(({ pid }) => pid))];
}

export const PS_LSOF: Platform = { candidates, examine, listeningPorts, isIdle: () => false };
