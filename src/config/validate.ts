import { InputError } from '#core/errors.js';
import { isKeyName, keyNames } from '#core/input.js';
import { unknownName } from '#core/text/suggest.js';
import { DEFAULT_THEME, STYLE_NAMES } from '#core/text/theme.js';
import type { Config, Options } from './config.js';
import { ORM_NAMES } from '#sources/values/orm/orm-settings.js';

/** Throws if the value at `path` is wrong. */
type Check = (value: unknown, path: string) => void;

function must(description: string, holds: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!holds(value)) throw new InputError(`${path} must be ${description}`);
  };
}

const anything: Check = () => {};
const text = must('a string', (value) => typeof value === 'string');
const flag = must('true or false', (value) => typeof value === 'boolean');
const fn = must('a function', (value) => typeof value === 'function');
const object = must(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

function wholeNumber(least: number, most = Infinity): Check {
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  return must(
    `a whole number, ${range}`,
    (value) =>
      typeof value === 'number' && Math.floor(value) === value && value >= least && value <= most,
  );
}

function oneOf(what: string, names: readonly string[]): Check {
  return (value, path) => {
    text(value, path);
    if (names.includes(value as string)) return;
    throw new InputError(`${path}: ${unknownName(what, value as string, names)}`);
  };
}

function listOf(item: Check): Check {
  return (value, path) => {
    must('an array', Array.isArray)(value, path);
    for (const [index, each] of (value as unknown[]).entries()) item(each, `${path}[${index}]`);
  };
}

function fields(what: string, checks: Record<string, Check>, required: string[] = []): Check {
  return (value, path) => {
    object(value, path || 'the config');
    const given = value as Record<string, unknown>;
    for (const name of new Set([...Object.keys(given), ...required])) {
      if (!Object.hasOwn(checks, name)) {
        throw new InputError(
          `${path && `${path}: `}${unknownName(what, name, Object.keys(checks))}`,
        );
      }
      if (given[name] === undefined && !required.includes(name)) continue;
      checks[name]!(given[name], path ? `${path}.${name}` : name);
    }
  };
}

function each(names: readonly string[], check: Check): Record<string, Check> {
  return Object.fromEntries(names.map((name) => [name, check]));
}

const style: Check = (value, path) => {
  text(value, path);
  for (const name of (value as string).split(' ').filter(Boolean)) {
    oneOf('style', STYLE_NAMES)(name, path);
  }
};

const key = must(
  'a key such as "x", "ctrl+x", "pagedown" or "g g"',
  (value) => typeof value === 'string' && keyNames(value).split(' ').every(isKeyName),
);

function settingChecks(commandIds: readonly string[]): Record<keyof Config, Check> {
  const lens = fields(
    'property',
    { name: text, when: fn, render: fn, lazy: flag, headerLines: wholeNumber(0) },
    ['name', 'render'],
  );
  const keys: Check = (value, path) => (Array.isArray(value) ? listOf(key) : key)(value, path);
  const openerMethods = ['when', 'type', 'preview', 'children', 'data', 'relations', 'query'];
  const rule = {
    ...each(['method', 'class'], anything),
    pattern: must('a regular expression', (value) => typeof (value as RegExp)?.test === 'function'),
    argument: wholeNumber(0),
    complete: fn,
  };
  const checks: Record<keyof Config, Check> = {
    lenses: (value, path) => (typeof value === 'function' ? anything : listOf(lens))(value, path),
    indent: wholeNumber(0, 16),
    keyClip: wholeNumber(1, 100_000),
    valueClip: wholeNumber(1, 100_000),
    cursorTracking: oneOf('mode', ['flexible', 'center']),
    theme: fields('kind of text', each(Object.keys(DEFAULT_THEME), style)),
    mouse: flag,
    bell: flag,
    relations: fields('setting', each(['empty', 'through', 'scoped', 'showKinds'], flag)),
    orm: fields('ORM', each(ORM_NAMES, anything)),
    keys: fields('command', each(commandIds, keys)),
    openers: listOf(fields('property', each(openerMethods, fn), ['when'])),
    commands: listOf(
      fields('property', { key, description: text, run: fn }, ['key', 'description', 'run']),
    ),
    completions: listOf(fields('property', rule, ['complete'])),
    plugins: listOf((value, path) => fields('setting', checks)(value, path)),
  };
  return checks;
}

/** Runs `work`, and prefixes the message of an InputError with `origin`: a file, or a call. */
export function withErrorOrigin<Result>(origin: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${origin}: ${error.message}`) : error;
  }
}

export function checkConfig(value: unknown, commandIds: readonly string[]): Config {
  fields('setting', settingChecks(commandIds))(value, '');
  return value as Config;
}

export function checkOptions(value: unknown, commandIds: readonly string[]): Options {
  object(value, 'the options');
  const checks = { ...settingChecks(commandIds), title: text, at: text, depth: wholeNumber(0) };
  fields('option', checks)(value, '');
  return value as Options;
}
