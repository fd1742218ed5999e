import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { BUILT_IN_LENSES } from '../../lenses/index.js';
import { History } from '#config/history.js';
import { defaultSettings } from '#config/settings.js';
import {
  configure,
  currentSettings,
  resetConfig,
  useConfigFiles,
} from '#viewer/session/configuration.js';
import { folderWith, ROOT } from '../support/terminal.js';
import { view } from '../support/viewer.js';
import { useSourceBundles } from '../support/bundles.js';

useSourceBundles({ lenses: await import('#viewer/session/lenses-bundle.js') });

afterEach(() => {
  resetConfig();
  vi.unstubAllEnvs();
});

test.each([
  [{ indnet: 2 }, 'configure(): unknown setting "indnet" (did you mean "indent"?)'],
  [{ indent: -1 }, 'indent must be a whole number, from 0 to 16'],
  [{ cursorTracking: 'centre' }, 'did you mean "center"?'],
  [{ theme: { key: 'bleu' } }, 'theme.key: unknown style "bleu" (did you mean "blue"?)'],
  [{ keys: { qiut: 'x' } }, 'keys: unknown command "qiut" (did you mean "quit"?)'],
  [{ keys: { quit: 'control-x' } }, 'keys.quit must be a key such as'],
  [{ lenses: [{ name: 'A' }] }, 'lenses[0].render must be a function'],
  [{ lenses: () => undefined }, 'must return an array of at least one lens'],
  [
    { plugins: [{ relations: { thru: true } }] },
    'plugins[0].relations: unknown setting "thru" (did you mean "through"?)',
  ],
  [null, 'the config must be an object'],
])('%j is refused', (config, message) => {
  expect(() => configure(config)).toThrow(message);
});

test('later layers win, plugins lie under their config, and resetConfig undoes it all', () => {
  const lens = (name) => ({ name, render: () => '' });
  useConfigFiles([]);
  configure({ indent: 3, theme: { key: 'red' }, lenses: [lens('One')] });
  configure({ keyClip: 9, plugins: [{ keyClip: 1, valueClip: 7, lenses: [lens('json')] }] });
  const settings = currentSettings();
  expect(settings).toMatchObject({
    indent: 3,
    keyClip: 9,
    valueClip: 7,
    theme: { key: 'red', string: 'green' },
  });
  expect(settings.lenses.map(({ name }) => name).slice(0, 7)).toEqual([
    'json',
    'One',
    'Stack',
    'Decoded',
    'Pretty',
    'Inspect',
    'YAML',
  ]);
  resetConfig();
  expect(currentSettings()).toEqual(defaultSettings(BUILT_IN_LENSES));
});

test('example-config.ts has the default of every setting, and its lenses work', () => {
  const { lenses, ...settings } = useConfigFiles([join(ROOT, 'example-config.ts')]);
  expect({ ...settings, lenses: BUILT_IN_LENSES }).toEqual(defaultSettings(BUILT_IN_LENSES));
  const driver = view({ b: 1e9, a: 'select 1 from t' }, { lenses }).press(' ');
  expect(driver.text).toContain('\na\nb\n');
  expect(driver.press('j').text).toContain('2001-09-09T01:46:40.000Z');
  expect(driver.press('j').text).toContain('select 1\nfrom t');
});

test('history is private, shared between writers, and survives a damaged line', () => {
  const state = folderWith({ 'scry/history-old.v1.jsonl': '\n"stored"\n"cut sho' });
  vi.stubEnv('XDG_STATE_HOME', state);
  const [one, two] = [new History('old'), new History('old')];
  one.add('a');
  two.add('b\nc');
  one.add('d');
  expect(two.entries()).toEqual(['d', 'b\nc', 'a', 'stored']);
  new History('new').add('x');
  expect(statSync(join(state, 'scry/history-new.v1.jsonl')).mode & 0o777).toBe(0o600);
});

test('history that cannot be stored still works for the process', () => {
  const notAFolder = join(folderWith(), 'file');
  writeFileSync(notAFolder, '');
  vi.stubEnv('XDG_STATE_HOME', notAFolder);
  const history = new History('search');
  history.add('kept');
  expect(history.entries()).toEqual(['kept']);
});
