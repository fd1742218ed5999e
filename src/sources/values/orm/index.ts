// ORM support. This file loads at start, and loads the adapters once a client is configured or a
// value looks like an ORM's.
// - An *adapter* is one ORM's openers. A *client* is its connection object, from the settings.
// - A *record* is one row of a table, and its *model* has the table's name and relations.
import { ORM_NAMES, type OrmSettings } from './orm-settings.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type { Node } from '#core/tree/node.js';
import type { Opener } from '../openers/opener.js';
import type { OrmOpener } from './adapter.js';
import { mayBeOrmValue } from './marks.js';
import type * as OrmBundle from './orm-bundle.js';

let bundle: typeof OrmBundle | undefined;

/**
 * The openers of every supported ORM. A function among the settings is called now, so that it
 * never runs while drawing. Throws an `InputError` if a setting is not the client it should be.
 */
export function ormOpeners(settings: OrmSettings): Opener[] {
  let loaded: OrmBundle.Openers | undefined;
  function load(): OrmBundle.Openers {
    bundle ??= loadBundle<typeof OrmBundle>('orm');
    return (loaded ??= bundle.createOpeners(settings));
  }
  if (ORM_NAMES.some((name) => settings[name] !== undefined)) load();

  // Once the adapters are loaded, any object may be a record that they fetched for another tab.
  const isWorthAsking = (value: object) => bundle !== undefined || mayBeOrmValue(value);
  const openers: OrmOpener<object>[] = [
    {
      when: (value) => isWorthAsking(value) && load().ormObjects.when(value),
      type: (value) => load().ormObjects.type(value),
      preview: (value) => load().ormObjects.preview(value),
      children: (value) => load().ormObjects.children(value),
      relations: (value) => load().ormObjects.relations(value),
      query: (value) => load().ormObjects.query(value),
    },
    {
      when: (value) => bundle !== undefined && load().plainRecords.when(value),
      type: (value) => load().plainRecords.type(value),
      relations: (value) => load().plainRecords.relations(value),
    },
  ];
  // The viewer also accepts groups among the relations, which the public type leaves out.
  return openers as Opener[];
}

/** The message for when `.` finds no relations. `undefined` if the node cannot be an ORM's row. */
export function noRelationsReason(node: Node, settings: OrmSettings): string | undefined {
  if (node.kind !== 'object' || typeof node.identity !== 'object') return undefined;
  if (node.type === 'Object') return loadBundle<typeof OrmBundle>('orm').noModelReason(settings);
  // An entity that an `EntitySchema` describes looks like an instance of any other class.
  return settings.typeorm === undefined
    ? 'Nothing to add here. A TypeORM entity needs configure({ orm: { typeorm: dataSource } })'
    : undefined;
}
