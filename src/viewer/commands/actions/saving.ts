import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { completeFile, expandHome } from '#core/runtime/file-completion.js';
import type { Node } from '#core/tree/node.js';
import { queryEngine } from '#query/engine.js';
import type { Tab } from '../../state/tab.js';
import { Targets } from '../../state/targets.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import { writeAtomically } from '#core/write/atomic-file.js';
import type { CommandContext } from '../command.js';
import { untilComplete, withIncompleteNote, withRemarks } from '../until-complete.js';
import { outputFormatOf, writeAs } from '#query/output/write.js';
import { WriteReport } from '#core/write/report.js';

/** The rows with the table's columns, if a table is on show. `added` is those that it did not show. */
function* asShown(
  { list, subject }: Tab,
  rows: Node,
): Task<{ node: Node; added: readonly string[] }> {
  if (!list?.isTable || subject === 'key') return { node: rows, added: [] };
  const { query, columns } = list.result;
  return yield* queryEngine().withEveryColumn(query, rows, columns.all);
}

function saveAs(context: CommandContext, name: string): void {
  const { tab } = context;
  // In a table, `S` saves all rows unless some are selected.
  const targets = new Targets(tab, tab.isTable ? tab.root : tab.cursor);
  const { userFiles } = context.host;
  const path = userFiles ? resolve(userFiles.folder, expandHome(name)) : expandHome(name);
  const format = outputFormatOf(path);
  if (!format) throw new InputError('End the name with .json, .jsonl, .yaml, .yml or .csv');
  const save = function* (): Task {
    const shortfall = yield* untilComplete(context, targets);
    const report = new WriteReport();
    const whole = yield* targets.node();
    const { node, added } =
      format === 'csv' ? yield* asShown(tab, whole) : { node: whole, added: [] };
    const pieces = writeAs(format, node, report, { rawCells: tab.writesRawCells });
    const size = yield* userFiles ? userFiles.save(name, pieces) : writeAtomically(path, pieces);
    const saved = withIncompleteNote(`Saved ${plural(size, 'byte')} to ${name}`, shortfall);
    const more =
      added.length > 0 ? `, with ${plural(added.length, 'more column')}: ${added.join(', ')}` : '';
    context.say(withRemarks(saved + more, report));
  };
  const start = () => context.start({ label: `Saving ${name}`, exportsData: true }, save());
  if (!existsSync(path)) return start();
  context.ask({
    label: `${name} exists. Overwrite it? `,
    hint: 'y or n',
    takesOneKey: true,
    onSubmit: (key) => (key.toLowerCase() === 'y' ? start() : context.say('Not saved')),
  });
}

export function askForFile(context: CommandContext): void {
  context.ask({
    label: 'Save as: ',
    hint: 'a .json, .jsonl, .yaml or .csv file',
    history: 'file',
    complete: (line) => completeFile(line),
    onSubmit(name) {
      if (name.trim() !== '') saveAs(context, name.trim());
    },
  });
}
