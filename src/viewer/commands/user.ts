import type { UserCommand } from '#config/config.js';
import { Targets } from '../state/targets.js';
import { wait, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, programValueOf } from '#core/tree/nodes.js';
import { isThenable } from '#sources/values/thenable.js';
import { addTo } from './adding.js';
import { rowCommand, type Command, type CommandContext } from './command.js';
import { sayShortfall, untilComplete } from './until-complete.js';

function runUserCommand(context: CommandContext, custom: UserCommand): void {
  const { tab } = context;
  const label = custom.description;
  const targets = new Targets(tab);
  const controller = new AbortController();
  function* run(): Task<Node[]> {
    const values = (yield* targets.nodes()).map(programValueOf);
    const returned = custom.run(values, { signal: controller.signal });
    const result = isThenable(returned) ? yield* wait(() => returned) : returned;
    return result === undefined ? [] : [tab.reader.node(result, labelKey(label))];
  }
  function* add(): Task {
    const shortfall = yield* untilComplete(context, targets);
    const added = yield* addTo(tab, targets.cursor, { origin: 'result', label, run });
    if (added.length === 0) context.say(`${label}: done`);
    sayShortfall(context, shortfall);
  }
  context.start({ label, runsUserCode: true, onCancel: () => controller.abort() }, add());
}

export function fromUserCommand(custom: UserCommand): Command {
  const { key, description } = custom;
  return rowCommand(`user:${key}`, [key], description, (context) =>
    runUserCommand(context, custom),
  );
}
