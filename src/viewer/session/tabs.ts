// Making tabs, with every opener that scry has.
import type { Settings } from '#config/settings.js';
import { jsonNode } from '#sources/files/parse-text.js';
import { ormOpeners } from '#sources/values/orm/index.js';
import { Tab, type TabSetup } from '../state/tab.js';
import type { Source } from '#core/tree/source.js';
import { createReader } from '#sources/values/index.js';
import type { Reader } from '#sources/values/reader.js';
import { ROOT_KEY } from '#core/tree/nodes.js';

export type Setup = Omit<TabSetup, 'readerFor'>;

export function readerFor(settings: () => Settings, report?: (text: string) => void): Reader {
  const { openers, orm } = settings();
  return createReader({
    openers: [...openers, ...ormOpeners(orm)],
    report,
    parseJson: jsonNode,
    get relations() {
      return settings().relations;
    },
  });
}

export function createTab(setup: Setup, open: (reader: Reader) => Source): Tab {
  return new Tab({ ...setup, readerFor }, open);
}

export function valueTab(value: unknown, setup: Setup): Tab {
  return createTab(setup, (reader) => ({ root: reader.node(value, ROOT_KEY) }));
}
