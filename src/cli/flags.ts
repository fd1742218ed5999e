// The one table of flags. Parsing, --help and shell completion come from it.
import { parseArgs } from 'node:util';
import { ENCODING_NAMES, FORMAT_NAMES } from '../documents/index.js';
import { quote } from '../text/escape.js';
import { unknownName } from '../text/suggest.js';

export class UsageError extends Error {}

export interface Flag {
  readonly description: string;
  /** What its value is called, if it takes one. */
  readonly value?: string;
  readonly short?: string;
  readonly choices?: readonly string[];
}

export const FLAGS = {
  demo: { description: 'a built-in value that shows what scry can open' },
  at: { value: 'PATH', description: 'start on a path, such as .users[3].name' },
  depth: { value: 'N', description: 'start open to depth N' },
  eval: { value: 'EXPR', description: 'view the result of JavaScript; $ is the document' },
  print: { description: 'write exact, indented JSON to stdout; no viewer' },
  lens: { value: 'NAME', description: 'write that lens to stdout; no viewer' },
  pick: { description: 'run the viewer although stdout is captured' },
  follow: { description: 'keep reading a growing file; reload a rewritten one' },
  format: { value: 'NAME', description: 'read the input as this format', choices: FORMAT_NAMES },
  encoding: {
    value: 'NAME',
    description: 'read the input in this encoding',
    choices: ENCODING_NAMES,
  },
  strict: { description: 'accept only RFC 8259 JSON, one value a file' },
  module: { value: 'FILE', description: 'import a JS or TS module and view its exports' },
  require: { value: 'FILE', short: 'r', description: 'preload a module for the console' },
  config: { value: 'FILE', description: "use this config in place of the project's" },
  'no-config': { description: 'load no config file' },
  init: { description: 'write a starter scry.config.ts' },
  completion: {
    value: 'SHELL',
    description: 'print a completion script',
    choices: ['bash', 'zsh', 'fish'],
  },
  help: { short: 'h', description: 'show this help' },
  version: { description: 'show the version' },
} as const satisfies Record<string, Flag>;

type Name = keyof typeof FLAGS;

export type Invocation = {
  readonly [Each in Exclude<Name, 'require'>]?: (typeof FLAGS)[Each] extends { value: string }
    ? string
    : true;
} & { readonly files: readonly string[]; readonly require: readonly string[] };

export const flagEntries = (): [name: string, flag: Flag][] => Object.entries(FLAGS);

const CONFLICTS: [Name, Name][] = [
  ['pick', 'print'],
  ['pick', 'lens'],
  ['config', 'no-config'],
  ['follow', 'print'],
  ['follow', 'lens'],
  ['follow', 'eval'],
];

function checkValues(given: Partial<Record<string, string | true>>): void {
  if (typeof given.depth === 'string' && !/^\d+$/.test(given.depth)) {
    throw new UsageError(`--depth takes a whole number, not ${quote(given.depth)}`);
  }
  for (const name of ['format', 'completion'] as const) {
    const value = given[name];
    const choices: readonly string[] = FLAGS[name].choices;
    if (typeof value !== 'string' || choices.includes(value.toLowerCase())) continue;
    throw new UsageError(`--${name} takes one of ${choices.join(', ')}, not ${quote(value)}`);
  }
  const conflict = CONFLICTS.find((pair) => pair.every((name) => given[name] !== undefined));
  if (conflict) throw new UsageError(`--${conflict[0]} and --${conflict[1]} do not go together`);
}

export function parseFlags(args: string[]): Invocation {
  const options = Object.fromEntries(
    flagEntries().map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const given: Partial<Record<string, string | true>> = {};
  const files: string[] = [];
  const preloads: string[] = [];
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') files.push(token.value);
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    const flag = flagEntries().find(([known]) => known === name)?.[1];
    if (!flag)
      throw new UsageError(
        unknownName(
          'option',
          rawName,
          Object.keys(FLAGS).map((each) => `--${each}`),
        ),
      );
    if (flag.value && value === undefined) throw new UsageError(`${rawName} needs a ${flag.value}`);
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (name === 'require') preloads.push(value!);
    else given[name] = value ?? true;
  }
  checkValues(given);
  if (files.filter((file) => file === '-').length > 1)
    throw new UsageError('- can be given only once');
  return { ...given, files, require: preloads };
}
