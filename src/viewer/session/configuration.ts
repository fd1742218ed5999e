// The layers of settings: defaults, the user's file, the project's file, configure(), one call.
import type { Config, Options } from '#config/config.js';
import { loadConfigFile, projectConfigFile, userConfigFile } from '#config/files.js';
import { defaultSettings, mergeConfig, type Settings } from '#config/settings.js';
import { withErrorOrigin, checkConfig, checkOptions } from '#config/validate.js';
import { commandIds } from '../commands/index.js';
import { builtInLenses } from './built-in-lenses.js';

let fromFiles: Settings | undefined;
let configured: Config[] = [];
let merged: Settings | undefined;

function defaults(): Settings {
  return {
    ...defaultSettings([]),
    get lenses() {
      return builtInLenses();
    },
  };
}

/** The settings that these config files give. Later ones win. */
export function settingsFrom(files: readonly (string | undefined)[]): Settings {
  let settings = defaults();
  for (const file of files) {
    if (file === undefined) continue;
    const below = settings;
    settings = withErrorOrigin(file, () =>
      mergeConfig(below, checkConfig(loadConfigFile(file), commandIds())),
    );
  }
  return settings;
}

/** Loads these config files in place of those that would be found. */
export function useConfigFiles(files: readonly (string | undefined)[]): Settings {
  fromFiles = settingsFrom(files);
  merged = undefined;
  return fromFiles;
}

export function currentSettings(): Settings {
  const remedy = 'to use it, import it and call configure()';
  const base = fromFiles ?? useConfigFiles([userConfigFile(), projectConfigFile(remedy)]);
  return (merged ??= configured.reduce(mergeConfig, base));
}

export function configure(config: Config): void {
  withErrorOrigin('configure()', () => {
    checkConfig(config, commandIds());
    // A lenses function that is wrong fails here, and not at each later call of scry().
    mergeConfig(merged ?? fromFiles ?? defaults(), config);
  });
  configured.push(config);
  merged = undefined;
}

export function resetConfig(): void {
  configured = [];
  useConfigFiles([]);
}

export function checkedOptions(options: unknown = {}): Options {
  return withErrorOrigin('scry()', () => checkOptions(options, commandIds()));
}

export function settingsWith(overrides: Config): Settings {
  const settings = currentSettings();
  return Object.keys(overrides).length === 0 ? settings : mergeConfig(settings, overrides);
}
