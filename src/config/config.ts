// This folder finds, loads, validates and merges configuration, and stores history and trust. A
// *config* is what a user writes, with every field optional. *Settings* are all configs merged.
import type { Theme } from '#core/text/theme.js';
import type { Opener, RelationSettings } from '#sources/values/openers/opener.js';
import type { Lens } from '#lens/lens.js';
import type { OrmSettings } from '#sources/values/orm/orm-settings.js';

/** A function of your own on a key. It is listed in the help. */
export interface UserCommand {
  /** Such as `x`, `ctrl+x`, or `x x` for two keys in a row. */
  key: string;
  description: string;
  /** Gets the targets' values. What it returns, unless `undefined`, becomes a row under the cursor. */
  run(targets: unknown[], context: { signal: AbortSignal }): unknown;
}

export interface CompletionRequest {
  /** The text before the cursor. */
  line: string;
  /** What has been typed of the argument, without its opening quote. */
  prefix: string;
  /** The name of the function or method being called. */
  method: string | undefined;
  /** The object that it is called on, if that can be found without side effects. */
  receiver: unknown;
  /** The position of the argument, from 0. */
  argument: number | undefined;
}

/** Offers completions for an argument. A rule applies when all of its conditions hold. */
export interface CompletionRule {
  method?: string | RegExp;
  /** The receiver's class, or its name. */
  class?: string | (abstract new (...parameters: never[]) => unknown);
  /** Tested against the text before the cursor. */
  pattern?: RegExp;
  /** The position of the argument, from 0. Without it, any. */
  argument?: number;
  complete(request: CompletionRequest): Iterable<string>;
}

/** Every setting. All are optional. */
export interface Config {
  /** An array goes in front of the built-in lenses; a function reorders or removes them. */
  lenses?: readonly Lens[] | ((builtIn: Lens[]) => readonly Lens[]);
  /** Cells for each level of the tree. Default 2. */
  indent?: number;
  /** The most characters shown of a key. Default 200. */
  keyClip?: number;
  /** The most characters shown of a value. Default 500. */
  valueClip?: number;
  /** Scroll when the cursor nears an edge (default), or keep it in the middle. */
  cursorTracking?: 'flexible' | 'center';
  /** Style names for each kind of text, such as `{ key: 'cyan bold' }`. */
  theme?: Partial<Theme>;
  /** `false` leaves the mouse to the terminal. Default `true`. */
  mouse?: boolean;
  /** Ring the bell when long work ends. Default `true`. */
  bell?: boolean;
  relations?: Partial<RelationSettings>;
  /** Connections, for the ORMs whose records cannot reach their own. */
  orm?: OrmSettings;
  /** The keys of a command, by its id. They replace its default keys. */
  keys?: Readonly<Record<string, string | readonly string[]>>;
  openers?: readonly Opener[];
  commands?: readonly UserCommand[];
  completions?: readonly CompletionRule[];
  /** Configs to merge in, under this one. */
  plugins?: readonly Config[];
}

/** What one call of `scry()` takes: any setting, and where to start. */
export interface Options extends Config {
  /** The name of the tab. */
  title?: string;
  /** A path to put the cursor on, such as `.users[3].name`. */
  at?: string;
  /** How many levels start open. */
  depth?: number;
}
