import type { Task } from '#core/task.js';
import type { Children, Node } from '#core/tree/node.js';
import { fieldKey, shortName } from '../fields.js';
import { GroupList } from '../groups/group-list.js';
import { measuredFields, typedFieldsOfKey, type Grouping } from '../groups/grouping.js';
import { Groups } from '../groups/groups.js';
import { scan } from '../scan/scan.js';
import { ColumnTypes } from '../types/column-types.js';
import { definitionOf } from '../types/notations.js';
import { TypesInUse } from '../types/types-in-use.js';
import type { Stage } from './stage.js';
import { totalRowWarnings } from '../summary/total-row.js';

/** While records are read, up to so many groups are shown with their counts so far. */
const MAX_PROVISIONAL_GROUPS = 20_000;
const PROVISIONAL_INTERVAL_MS = 100;

/** A new list, with a record for each group of its input's records. */
export class GroupStage implements Stage {
  readonly sorts = [];
  readonly list: Node;
  readonly typesInUse: TypesInUse;
  epoch = 0;
  types: ColumnTypes;
  shown: GroupList;
  readonly #input: Stage;
  readonly #grouping: Grouping;
  #inputEpoch: number;
  #groups: Groups;
  #readCount = 0;
  #shownAt = -Infinity;
  /** Whether the groups on show are those of all the records that were read. */
  #isShownWhole = false;

  constructor(input: Stage, grouping: Grouping) {
    this.#input = input;
    this.#inputEpoch = input.epoch;
    this.#grouping = grouping;
    this.#groups = new Groups(grouping);
    const typed = [...grouping.by.flatMap(typedFieldsOfKey), ...measuredFields(grouping)];
    const untyped = grouping.by.map(({ field }) => field);
    this.typesInUse = new TypesInUse(input, { typed, untyped, countsUnread: true });
    this.shown = this.#currentGroups();
    this.types = this.#typesOfGroups();
    const children = this.#children();
    this.list = {
      key: input.list.key,
      kind: 'array',
      type: 'Array',
      children,
      text: () => '',
      value: () => Array.from({ length: children.count }, (_, at) => children.at(at).value()),
    };
  }

  get members() {
    return { count: this.shown.ranking.length, at: (index: number) => index };
  }

  /** About cells that were of no use, and figures whose unit the cells do not show. */
  get warnings(): string[] {
    const ofFigures = this.#grouping.figures.flatMap(({ field, statistic }) => {
      const notation = this.typesInUse.table.get(fieldKey(field))?.notation ?? 'text';
      const { unit, family } = definitionOf(notation);
      if (family === 'date' && statistic === 'sum') return `${shortName(field)}: dates have no sum`;
      return unit && statistic !== 'distinct' ? `${shortName(field)}: figures are in ${unit}` : [];
    });
    const ofTotals = this.#grouping.figures.length > 0 ? totalRowWarnings(this.#input) : [];
    return [...this.#groups.warnings(this.typesInUse.table), ...ofFigures, ...ofTotals];
  }

  *update(): Task {
    const input = this.#input;
    yield* input.update(Infinity);
    const hasNewTypes = yield* this.typesInUse.update();
    if (input.epoch !== this.#inputEpoch || hasNewTypes) this.#startAgain();
    try {
      yield* this.#read();
    } catch (error) {
      // The groups may hold a part of the piece that failed.
      this.#startAgain();
      throw error;
    }
    if (this.#isShownWhole) return;
    yield* this.#groups.findPercentiles();
    this.#show();
    this.#isShownWhole = true;
  }

  #read(): Task {
    const { by, figures } = this.#grouping;
    const work = { kind: 'group', by, figures, types: this.typesInUse.table } as const;
    return scan(this.#input, this.#readCount, { label: 'Grouping', work }, (part, readCount) => {
      this.typesInUse.note(part.observed);
      this.#groups.add(part);
      this.#readCount = readCount;
      this.#isShownWhole = false;
      const isDue = performance.now() - this.#shownAt > PROVISIONAL_INTERVAL_MS;
      if (isDue && this.#groups.table.keys.length <= MAX_PROVISIONAL_GROUPS) this.#show();
      return false;
    });
  }

  #startAgain(): void {
    this.#inputEpoch = this.#input.epoch;
    this.#groups = new Groups(this.#grouping);
    this.#readCount = 0;
    this.#isShownWhole = false;
  }

  #show(): void {
    this.shown = this.#currentGroups();
    this.types = this.#typesOfGroups();
    this.#shownAt = performance.now();
    this.epoch++;
  }

  #currentGroups(): GroupList {
    const { list, types } = this.#input;
    const origin = { list, types, table: this.typesInUse.table };
    return new GroupList(this.#groups, this.#grouping, origin);
  }

  /** Types are cached by the children object, so a new one drops those of earlier groups. */
  #typesOfGroups(): ColumnTypes {
    const { shown, members } = this;
    const list = { children: this.#children() };
    return new ColumnTypes({ list, members }, { inherit: (field) => shown.typeOf(field) });
  }

  #children(): Children {
    const shown = () => this.shown;
    return {
      get count() {
        return shown().ranking.length;
      },
      at: (position) => shown().recordAt(position),
    };
  }
}
