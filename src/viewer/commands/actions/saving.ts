import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { completeFile, expandHome } from '#core/runtime/file-completion.js';
import { Targets } from '../../state/targets.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import { writeAtomically } from '#core/write/atomic-file.js';
import type { CommandContext } from '../command.js';
import { untilComplete, withIncompleteNote, withRemarks } from '../until-complete.js';
import { outputFormatOf, writeAs } from '#query/output/write.js';
import { WriteReport } from '#core/write/report.js';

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
    const pieces = writeAs(format, yield* targets.node(), report);
    const size = yield* userFiles ? userFiles.save(name, pieces) : writeAtomically(path, pieces);
    const saved = withIncompleteNote(`Saved ${plural(size, 'byte')} to ${name}`, shortfall);
    context.say(withRemarks(saved, report));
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
