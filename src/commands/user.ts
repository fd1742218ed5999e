import type { UserCommand } from '../config/config.js';
import { wait, type Task } from '../support/task.js';
import type { Node } from '../tree/node.js';
import { labelKey } from '../tree/nodes.js';
import { isThenable } from '../values/thenable.js';
import type { Tab } from '../state/tab.js';
import { addTo } from './adding.js';
import { command, type Command } from './command.js';
import { targetNodes } from './targets.js';

function* resultRows(tab: Tab, custom: UserCommand, signal: AbortSignal): Task<Node[]> {
  const values = (yield* targetNodes(tab)).map((node) => node.value());
  const returned = custom.run(values, { signal });
  const result = isThenable(returned) ? yield* wait(() => returned) : returned;
  return result === undefined ? [] : [tab.reader.node(result, labelKey(custom.description))];
}

export function fromUserCommand(custom: UserCommand): Command {
  const label = custom.description;
  return command(`user:${custom.key}`, [custom.key], label, (viewer) => {
    const { tab } = viewer;
    const controller = new AbortController();
    const run = () => resultRows(tab, custom, controller.signal);
    function* add(): Task {
      if ((yield* addTo(tab, tab.cursor, { origin: 'result', label, run })) === 0)
        viewer.say(`${label}: done`);
    }
    viewer.start({ label, runsUserCode: true, onCancel: () => controller.abort() }, add());
  });
}
