// `~` and `I`: a column's type, and its Stats.
import { findLens } from '#config/settings.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { Row } from '#core/tree/row.js';
import { queryEngine } from '#query/engine.js';
import type { Criterion, Query } from '#query/query-bundle.js';
import { Targets } from '../../state/targets.js';
import type { CommandContext } from '../command.js';
import { sayShortfall, untilComplete } from '../until-complete.js';
import { chosenAmong, completerOf, currentList, currentQuery, withField } from './current-field.js';
import { fieldAt } from './find-list.js';
import { addStep, keepingPlace, findColumns } from './list-steps.js';

/** A type belongs to a field of the records. A group's value has that of the field it came from. */
function fieldOfRecords({ grouping }: Query, field: Criterion): Criterion {
  if (!grouping) return field;
  const { fieldKey, groupFieldNames } = queryEngine();
  const index = groupFieldNames(grouping).findIndex((name) => fieldKey([name]) === fieldKey(field));
  const source = grouping.by[index] ?? grouping.figures[index - grouping.by.length - 1];
  if (!source) throw new InputError('A count is always a number');
  return source.field;
}

function* sayType({ say, tab }: CommandContext, query: Query, field: Criterion): Task {
  const { types } = query.ungrouped.stage;
  yield* types.find([field]);
  yield* types.verify([field]);
  if (tab.list?.isTable) yield* findColumns(tab.list.result);
  const { fieldName, labelOf } = queryEngine();
  say(
    [`${fieldName(field)}: ${labelOf(types.typeOf(field)!)}`, ...types.remarksOn(field)].join('; '),
  );
}

export function askForType(context: CommandContext): void {
  withField(context, 'Type of: ', (list, shown) => {
    const { CHOOSABLE_NOTATIONS, fieldName } = queryEngine();
    const query = currentQuery(context, list);
    const field = fieldOfRecords(query, shown);
    context.ask({
      label: `Read ${fieldName(field)} as: `,
      hint: CHOOSABLE_NOTATIONS.join(', '),
      complete: completerOf(CHOOSABLE_NOTATIONS),
      onSubmit(text) {
        if (text.trim() === '') {
          return context.start({ label: 'Checking the type' }, sayType(context, query, field));
        }
        const step = {
          kind: 'type',
          field,
          notation: chosenAmong(CHOOSABLE_NOTATIONS, text),
        } as const;
        addStep(context, list, (before) => before.with(step), {
          afterwards: keepingPlace(context),
        });
      },
    });
  });
}

/** On a list itself, where the cursor is on no field, it shows the Stats of all of them. */
export function showColumnStats(context: CommandContext): void {
  const { tab } = context;
  const lens = findLens(tab.settings.lenses, 'stats');
  if (!lens) throw new InputError('The Stats lens is not among the lenses of your config');
  const list = currentList(context);
  const field = fieldAt(tab, list);
  function* show(): Task {
    const shortfall = yield* untilComplete(context, Targets.of(tab, list));
    const all = currentQuery(context, list);
    const query = field?.length ? all.with({ kind: 'columns', fields: [field] }) : all;
    yield* query.run();
    tab.lens.pin(new Row(query.node, undefined, 0, list.keys()), lens!.name, tab.root);
    sayShortfall(context, shortfall);
  }
  context.start({ label: 'Counting', movesCursor: true }, show());
}
