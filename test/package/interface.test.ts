// These names are promised to users. A change may add to them, and never remove or rename one.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_IN_LENSES } from '../../lenses/index.js';
import { flagEntries } from '#entry/cli/flags.js';
import { ORM_NAMES } from '#sources/values/orm/orm-settings.js';
import { defaultSettings } from '#config/settings.js';
import { FORMAT_NAMES } from '#sources/files/index.js';
import { commandIds } from '#viewer/commands/index.js';
import { ROOT } from '../support/terminal.js';

const words = (text) => text.trim().split(/\s+/).sort();
const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const settings = defaultSettings(BUILT_IN_LENSES);

const EXPORTS = words('scry install defineConfig configure resetConfig labelled findMethod');
const FLAGS = words(`--demo --at --depth --eval --print --lens --pick --follow --format --encoding
  --strict --module --require -r --config --no-config --init --completion --help -h --version
  --delimiter --header --no-header --where --group --sort --limit --columns --attach --run
  --probe --break --when --listen --heap --agg --having --type --raw-cells --skip --merge --yes`);
const SETTINGS = words(`lenses indent keyClip valueClip cursorTracking theme mouse bell relations
  orm keys openers commands completions`);

test('exports', async () => {
  const imported = await import(join(ROOT, 'dist/index.js'));
  const required = createRequire(import.meta.url)(ROOT);
  expect(Object.keys(imported).sort()).toEqual([...EXPORTS, 'default'].sort());
  expect(Object.keys(required).sort()).toEqual(
    [...EXPORTS, 'default', 'heap', 'help', 'here', 'sync'].sort(),
  );
  expect(Object.keys(JSON.parse(read('package.json')).exports)).toEqual([
    '.',
    './register',
    './package.json',
  ]);
});

test('flags', () => {
  const flags = flagEntries().flatMap(([name, { short }]) =>
    short ? [`--${name}`, `-${short}`] : `--${name}`,
  );
  expect(flags.sort()).toEqual(FLAGS);
  expect(FORMAT_NAMES.toSorted()).toEqual(
    words('json jsonl json5 yaml toml csv tsv xml v8 ini env log js html text yarn'),
  );
});

test('settings', () => {
  expect(Object.keys(settings).sort()).toEqual(SETTINGS);
  expect(Object.keys(settings.relations).sort()).toEqual(words('empty through scoped showKinds'));
  expect(ORM_NAMES.toSorted()).toEqual(words('typeorm mikroorm prisma drizzle'));
  expect(Object.keys(settings.theme).sort()).toEqual(
    words(`key string number boolean null symbol function date regexp type keyword muted error
      accent added removed changed cursor selected match`),
  );
});

test('lens names', () => {
  expect(BUILT_IN_LENSES.map(({ name }) => name).sort()).toEqual(
    words(
      'Pretty Inspect JSON YAML Text Table Shape Stats Hex Methods Source Lineage Stack Decoded CSV JSONL',
    ),
  );
});

test('command ids', () => {
  expect(commandIds().sort()).toEqual(
    words(`figure column-stats column-type pick quit back interrupt suspend help find-command expand collapse expand-recursively
      collapse-recursively expand-all collapse-all search next-match previous-match filter
      down up down-far up-far page-down page-up half-page-down half-page-up first last
      next-sibling previous-sibling go-to-path set-mark go-to-mark select select-siblings
      select-all lens lens-beside next-lens subject add-fields add-items add-relations
      add-best evaluate shell find-method refresh follow next-tab previous-tab new-tab
      replace-tab close-tab diff name copy-value copy-key copy-path copy-jq-path
      copy-pointer save pager editor pan-up pan-up-far pan-down pan-down-far pan-left
      pan-left-far pan-right pan-right-far reset-pan wrap add-retainers table sort group hide-column undo
      copy-cell copy-command step-over step-into step-out run-to-line`),
  );
});

test.each([
  ['docs/reference/api.md', EXPORTS],
  ['docs/reference/cli.md', FLAGS],
  ['docs/reference/config.md', [...SETTINGS, 'plugins']],
])('%s names them all', (page, names) => {
  const text = read(page);
  expect(names.filter((name) => !new RegExp(`\`${name}[\`( ]`).test(text))).toEqual([]);
});
