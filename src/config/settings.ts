import { InputError } from '#core/errors.js';
import { DEFAULT_THEME, type Theme } from '#core/text/theme.js';
import { DEFAULT_RELATIONS } from '#sources/values/index.js';
import type { RelationSettings } from '#sources/values/openers/opener.js';
import type { Config } from './config.js';
import type { Lens } from '#lens/lens.js';

/** All configs merged, with a value for everything. */
export interface Settings extends Required<
  Omit<Config, 'lenses' | 'theme' | 'relations' | 'plugins'>
> {
  lenses: readonly Lens[];
  theme: Theme;
  relations: RelationSettings;
}

export function defaultSettings(lenses: readonly Lens[]): Settings {
  return {
    lenses,
    indent: 2,
    keyClip: 200,
    valueClip: 500,
    cursorTracking: 'flexible',
    theme: DEFAULT_THEME,
    mouse: true,
    bell: true,
    relations: DEFAULT_RELATIONS,
    orm: {},
    keys: {},
    openers: [],
    commands: [],
    completions: [],
  };
}

export function findLens(lenses: readonly Lens[], name: string): Lens | undefined {
  return lenses.find((lens) => lens.name.toLowerCase() === name.toLowerCase());
}

function isLens(value: unknown): value is Lens {
  const lens = value as Partial<Lens> | undefined;
  return typeof lens?.name === 'string' && typeof lens.render === 'function';
}

function mergeLenses(below: readonly Lens[], setting: Config['lenses'] = []): Lens[] {
  const lenses = typeof setting === 'function' ? setting([...below]) : [...setting, ...below];
  if (!Array.isArray(lenses) || lenses.length === 0 || !lenses.every(isLens)) {
    throw new InputError('the "lenses" function must return an array of at least one lens');
  }
  // A lens replaces any later one of the same name.
  return lenses.filter((lens) => findLens(lenses, lens.name) === lens);
}

function withoutUndefined<Fields extends object>(fields: Fields | undefined): Partial<Fields> {
  const entries = Object.entries(fields ?? {}).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Fields>;
}

/** The config's arrays are prepended, its objects are merged by key, and other values replace. */
export function mergeConfig(settings: Settings, { plugins = [], ...config }: Config): Settings {
  const below = plugins.reduce(mergeConfig, settings);
  return {
    ...below,
    ...withoutUndefined(config),
    lenses: mergeLenses(below.lenses, config.lenses),
    theme: { ...below.theme, ...withoutUndefined(config.theme) },
    relations: { ...below.relations, ...withoutUndefined(config.relations) },
    orm: { ...below.orm, ...config.orm },
    keys: { ...below.keys, ...config.keys },
    openers: [...(config.openers ?? []), ...below.openers],
    commands: [...(config.commands ?? []), ...below.commands],
    completions: [...(config.completions ?? []), ...below.completions],
  };
}
