// `--attach` without an id: the user's own Node processes, to choose from.
import { currentSettings } from '#viewer/session/configuration.js';
import { valueNode } from '#sources/values/index.js';
import { joinSession } from '#viewer/session/session.js';
import { createTab } from '#viewer/session/tabs.js';
import type { Ending } from '#viewer/session/viewer-loop.js';
import { InputError } from '#core/errors.js';
import type { Device } from '#terminal/device.js';
import { escapeText } from '#core/text/escape.js';
import { span } from '#core/text/spans.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, listOf, ROOT_KEY, amended, containerNode } from '#core/tree/nodes.js';
import { nodeProcesses, type NodeProcess } from '../processes/index.js';

/** Drops the folder of the `node` binary, which seldom tells two processes apart. */
const shortCommand = (command: string) => command.replace(/^\S*[\\/](?=node)/, '');

function processRow({ pid, command, folder }: NodeProcess): Node {
  const text = shortCommand(command);
  const row = valueNode(text, labelKey(String(pid)));
  return amended(row, { note: folder, value: () => pid, summary: () => [span(escapeText(text))] });
}

/** Returns the process id, or how the user left without choosing. */
export async function chooseProcess(device: Device): Promise<number | 'quit' | 'interrupted'> {
  const processes = nodeProcesses();
  if (processes.length === 0) throw new InputError('you have no other Node process running');
  const root: Node = {
    ...containerNode(ROOT_KEY, 'object'),
    children: listOf(processes.map(processRow)),
    value: () => processes,
    summary: () => [span('Enter attaches to the process under the cursor', 'muted')],
  };
  const tab = createTab({ title: 'Node processes', settings: currentSettings() }, () => ({ root }));
  const { viewer, loop } = joinSession(device, undefined);
  viewer.addTab(tab, { depth: 1 });
  tab.goTo(tab.root.child(0));
  const ending = await new Promise<Ending>((resolve) => {
    loop.onEnd(resolve);
    loop.start();
  });
  if (ending.kind === 'failed') throw ending.error;
  if (ending.kind !== 'picked') return ending.kind;
  const pid = ending.node.value();
  if (typeof pid !== 'number') throw new InputError('choose one process');
  return pid;
}
