// The keys that show more of a value: hidden fields, items, relations and retainers.
import type { Settings } from '#config/settings.js';
import { availabilityOf, EXTENSION_KEYS, extensionOf, hasUsed } from '../../state/extensions.js';
import { Targets } from '../../state/targets.js';
import type { Task } from '#core/task.js';
import type { ExtensionKind } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import { addToEach, type RowFinder } from '../adding.js';
import type { Action } from '../command.js';
import { noRelationsReason } from '#sources/values/orm/index.js';
import { runFiltersAgain } from '../lists/filter.js';

const BY_USEFULNESS: ExtensionKind[] = ['relations', 'fields', 'iterate'];

function finderOf(row: Row, kind: ExtensionKind | undefined): RowFinder | undefined {
  if (!kind || hasUsed(row, kind)) return undefined;
  return {
    origin: kind,
    label: EXTENSION_KEYS[kind],
    *run() {
      const extend = extensionOf(row.node, kind);
      return extend ? yield* extend() : [];
    },
  };
}

function nothingToAddMessage(
  { node }: Row,
  kind: ExtensionKind | undefined,
  { orm }: Settings,
): string {
  return (kind === 'relations' && noRelationsReason(node, orm)) || 'Nothing to add here';
}

function extend(kindFor: (row: Row) => ExtensionKind | undefined): Action {
  return (context) => {
    const { tab, start, say } = context;
    const targets = new Targets(tab);
    function* add(): Task {
      const trustedBefore = tab.reader.trusted.size;
      const added = yield* addToEach(tab, targets, (row) => finderOf(row, kindFor(row)));
      if (added.length === 0) {
        say(nothingToAddMessage(targets.cursor, kindFor(targets.cursor), tab.settings));
      }
      if (tab.reader.trusted.size === trustedBefore) return;
      tab.reread();
      if (tab.filter || tab.list) runFiltersAgain(context);
      say('This class now describes itself in this tab, even if that has effects');
    }
    start({ label: 'Adding rows', runsUserCode: true }, add());
  };
}

const extendBy = (kind: ExtensionKind) => extend(() => kind);

function mostUseful(row: Row): ExtensionKind | undefined {
  return BY_USEFULNESS.find((kind) => availabilityOf(row, kind) !== 'none');
}

export const addFields = extendBy('fields');
export const addItems = extendBy('iterate');
export const addRelations = extendBy('relations');
export const addRetainers = extendBy('retainers');
export const addMostUseful = extend(mostUseful);
