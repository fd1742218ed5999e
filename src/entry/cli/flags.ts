// The one table of flags. Parsing, --help and shell completion come from it.
import { parseArgs } from 'node:util';
import { ENCODING_NAMES, FORMAT_NAMES } from '#sources/files/index.js';
import { UsageError } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import { unknownName } from '#core/text/suggest.js';

export interface Flag {
  readonly description: string;
  /** What its value is called, if it takes one. */
  readonly value?: string;
  readonly isValueOptional?: boolean;
  readonly isRepeatable?: boolean;
  readonly short?: string;
  readonly choices?: readonly string[];
}

export const FLAGS = {
  demo: { description: 'a built-in value that shows what scry can open' },
  at: { value: 'PATH', description: 'start on a path, such as .users[3].name' },
  depth: { value: 'N', description: 'start open to depth N' },
  follow: { description: 'keep reading a growing file; reload a rewritten one' },
  merge: { description: 'read the files as one log, in time order' },
  eval: { value: 'EXPR', description: 'view the result of JavaScript; $ is the document' },
  print: { description: 'write exact, indented JSON to stdout; no viewer' },
  lens: { value: 'NAME', description: 'write that lens (csv, yaml, table) to stdout' },
  'raw-cells': { description: "write CSV without a ' before formulas" },
  pick: { description: 'run the viewer although stdout is captured' },

  where: {
    value: 'EXPR',
    isRepeatable: true,
    description: 'keep the records for which this holds: $.ms > 500',
  },
  group: {
    value: 'FIELD',
    isRepeatable: true,
    description: 'count the records by this field, or by time:minute',
  },
  agg: {
    value: 'FIELD:FIGURE',
    isRepeatable: true,
    description: 'add its sum, mean, min, max, median, p95 or distinct',
  },
  having: {
    value: 'EXPR',
    isRepeatable: true,
    description: 'keep the groups for which this holds: $.count > 1',
  },
  sort: {
    value: 'FIELD',
    isRepeatable: true,
    description: 'sort by this field; FIELD:desc for descending',
  },
  limit: { value: 'N', description: 'keep the first N' },
  columns: { value: 'A,B', isRepeatable: true, description: 'keep only these fields' },
  type: {
    value: 'FIELD:TYPE',
    isRepeatable: true,
    description: 'read a column as text, number-comma, date-dmy, …',
  },

  attach: {
    value: 'PID',
    isValueOptional: true,
    description: 'look inside a running Node process',
  },
  run: { value: 'FILE', description: 'run a program; open it at `debugger` or an error' },
  probe: {
    value: 'FILE:LINE',
    isRepeatable: true,
    description: 'record the variables at each pass of this line',
  },
  break: { value: 'FILE:LINE', isRepeatable: true, description: 'pause at this line' },
  when: { value: 'EXPR', description: 'probe or pause only when this holds' },
  listen: { description: 'be the screen for scry() calls of other programs' },
  heap: { description: 'analyse a heap snapshot, two of them, or --attach' },
  yes: { description: 'with --attach, go ahead where memory is tight' },

  format: { value: 'NAME', description: 'read the input as this format', choices: FORMAT_NAMES },
  encoding: {
    value: 'NAME',
    description: 'read the input in this encoding',
    choices: ENCODING_NAMES,
  },
  delimiter: { value: 'C', description: 'the character between the cells of CSV' },
  header: { description: 'the first row of CSV is its header' },
  'no-header': { description: 'the first row of CSV is a record' },
  skip: { value: 'N', description: 'leave out the first N lines of CSV' },
  strict: { description: 'accept only RFC 8259 JSON, one value a file' },
  module: { value: 'FILE', description: 'import a JS or TS module and view its exports' },

  require: {
    value: 'FILE',
    short: 'r',
    isRepeatable: true,
    description: 'preload a module for the console',
  },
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

type Given<Each> = Each extends { isRepeatable: true }
  ? readonly string[]
  : Each extends { value: string }
    ? string
    : true;

/** The flags that were given. An optional value that was left out is `''`. */
export type Invocation = { readonly [Each in Name]?: Given<(typeof FLAGS)[Each]> } & {
  /** With `--run`, these are the program's arguments. */
  readonly files: readonly string[];
};

type Values = Partial<Record<string, string | string[] | true>>;

export const flagEntries = (): [name: string, flag: Flag][] => Object.entries(FLAGS);

const CONFLICTS: [Name, Name][] = [
  ['pick', 'print'],
  ['pick', 'lens'],
  ['config', 'no-config'],
  ['follow', 'print'],
  ['follow', 'lens'],
  ['follow', 'eval'],
  ['header', 'no-header'],
  ...(['heap', 'attach', 'run', 'listen'] as const).map((name): [Name, Name] => ['merge', name]),
  ['attach', 'run'],
  ['attach', 'listen'],
  ['run', 'listen'],
  ['run', 'heap'],
  ['listen', 'heap'],
];

function checkValues(given: Values): void {
  for (const name of ['depth', 'limit', 'skip']) {
    const value = given[name];
    if (typeof value !== 'string' || /^\d+$/.test(value)) continue;
    throw new UsageError(`--${name} takes a whole number, not ${quote(value)}`);
  }
  if (given.having && !given.group && !given.agg) {
    throw new UsageError('--having needs --group or --agg: use --where for records');
  }
  const hasProgram = given.attach !== undefined || given.run !== undefined;
  const needsProgram = ['probe', 'break', 'when'].find((name) => given[name] !== undefined);
  if (needsProgram && !hasProgram) {
    throw new UsageError(`--${needsProgram} needs --attach or --run`);
  }
  if (given.yes && given.attach === undefined) throw new UsageError('--yes needs --attach');
  for (const name of ['format', 'completion'] as const) {
    const value = given[name];
    const choices: readonly string[] = FLAGS[name].choices;
    if (typeof value !== 'string' || choices.includes(value.toLowerCase())) continue;
    throw new UsageError(`--${name} takes one of ${choices.join(', ')}, not ${quote(value)}`);
  }
  const conflict = CONFLICTS.find((pair) => pair.every((name) => given[name] !== undefined));
  if (conflict) throw new UsageError(`--${conflict[0]} and --${conflict[1]} do not go together`);
}

/** `parseArgs` would take the next flag for a value, so one that was left out is given as empty. */
function withOptionalValues(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, index) => {
    const flag = flagEntries().find(([name]) => arg === `--${name}`)?.[1];
    const lacksValue = args[index + 1]?.startsWith('-') ?? true;
    return index < end && flag?.isValueOptional && lacksValue ? `${arg}=` : arg;
  });
}

function flagNamed(name: string, asTyped: string): Flag {
  const flag = flagEntries().find(([known]) => known === name)?.[1];
  if (flag) return flag;
  const known = Object.keys(FLAGS).map((each) => `--${each}`);
  throw new UsageError(unknownName('option', asTyped, known));
}

/** Both limits hold. One that is no number is kept, to be refused. */
function smallerLimit(a: string, b: string): string {
  return /^\d+$/.test(a) && !(Number(b) >= Number(a) && /^\d+$/.test(b)) ? b : a;
}

export function parseFlags(typed: string[]): Invocation {
  const options = Object.fromEntries(
    flagEntries().map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const args = withOptionalValues(typed);
  const given: Values = {};
  const files: string[] = [];
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') files.push(token.value);
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    const flag = flagNamed(name, rawName);
    if (flag.value && value === undefined) throw new UsageError(`${rawName} needs a ${flag.value}`);
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (flag.isRepeatable) given[name] = [...((given[name] ?? []) as string[]), value!];
    else if (name === 'limit' && given.limit) {
      given.limit = smallerLimit(given.limit as string, value!);
    } else given[name] = value ?? true;
  }
  checkValues(given);
  if (given.run === undefined && files.filter((file) => file === '-').length > 1) {
    throw new UsageError('- can be given only once');
  }
  return { ...given, files };
}
