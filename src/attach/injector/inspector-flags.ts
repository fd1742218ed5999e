// What a process's flags say about its inspector.
import { readFileSync, statSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { resolve } from 'node:path';
import type { ProcessFacts } from '../processes/platform.js';

const DEFAULT_PORT = 9229;
/** Only `--inspect-port` and `--debug-port` can take their value after a space. */
const ADDRESS_FLAG =
  /--(?:inspect(?:[-_](?:brk|wait))?=|(?:inspect|debug)[-_]port(?:=|\s+))["']?([^\s"']+)/g;
const OPENING_FLAG = /--inspect(?:[-_](?:brk|wait))?(?![-\w])/;
const ENV_FILE_FLAG = /--env[-_]file(?:[-_]if[-_]exists)?[= ](\S+)/g;

/** Flags under which the inspector cannot be opened, or could be opened and not found. */
const BLOCKING_FLAG =
  /--(?:disable[-_]sigusr1|(?:experimental[-_])?permission(?![-\w])|inspect[-_]publish[-_]uid[= ]stderr(?!,))/;

const CODE_FLAG = /^(?:-e|-p|-pe|--eval|--print)$/;
/** Node's flags that may be followed by a path, which is then not the program's file. */
const PATH_FLAG =
  /^(?:-r|--(?:require|import|(?:experimental-)?loader|env-file.*|allow-fs-.*|.*-(?:dir|path|file|config|name)))$/;
const LIKE_PATH = /[\\/]|\.[cm]?[jt]sx?$/;

export interface InspectorFlags {
  /** 0 is any free port. */
  readonly port: number;
  readonly isOpenFromStart: boolean;
  /** A host that other machines could reach. */
  readonly publicHost?: string;
  readonly blockingFlag?: string;
}

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

/** Node accepts `[host:]port` or a bare host. */
function splitAddress(address: string): { host?: string; port?: number } {
  if (/^\d+$/.test(address)) return { port: Number(address) };
  const [, host = '', port] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(address)!;
  return { host: host || undefined, port: port === undefined ? undefined : Number(port) };
}

function optionsInEnvFiles(commandLine: string, folder = '.'): string[] {
  return Array.from(commandLine.matchAll(ENV_FILE_FLAG), ([, file = '']) => {
    const path = resolve(folder, file);
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const text = isFile ? readFileSync(path, 'utf8') : '';
    return /^\s*(?:export\s+)?NODE_OPTIONS\s*=(.*)$/m.exec(text)?.[1] ?? '';
  });
}

/** The arguments before the program's file, without the code of `--eval`. */
function nodeArguments(command: readonly string[]): string[] {
  const args = command[0]?.startsWith('-') ? command : command.slice(1);
  function isProgram(arg: string, position: number): boolean {
    if (arg.startsWith('-')) return arg === '--' || arg === '-';
    const before = args[position - 1] ?? '';
    const mayBeValue = before.startsWith('-') && !before.includes('=');
    if (!mayBeValue) return true;
    return LIKE_PATH.test(arg) && !PATH_FLAG.test(before) && !CODE_FLAG.test(before);
  }
  const end = args.findIndex(isProgram);
  const own = end < 0 ? args : args.slice(0, end);
  return own.filter((_, position) => !CODE_FLAG.test(args[position - 1] ?? ''));
}

/** Where Node's flags end is a guess, so to be safe an address counts wherever it stands. */
export function inspectorFlags({
  args,
  nodeOptions,
  folder,
}: Pick<ProcessFacts, 'args' | 'nodeOptions' | 'folder'>): InspectorFlags {
  const commandLine = args.join(' ');
  const options = [...optionsInEnvFiles(commandLine, folder), nodeOptions];
  const text = [...options, commandLine].join(' ');
  const addresses = Array.from(text.matchAll(ADDRESS_FLAG), (match) => splitAddress(match[1]!));
  return {
    port: addresses.findLast(({ port }) => port !== undefined)?.port ?? DEFAULT_PORT,
    isOpenFromStart: OPENING_FLAG.test(text),
    publicHost: addresses.find(({ host }) => host !== undefined && !isLoopback(host))?.host,
    blockingFlag: BLOCKING_FLAG.exec([...options, ...nodeArguments(args)].join(' '))?.[0],
  };
}
