// What the command was asked to show, as tabs.
import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import { currentSettings } from '#viewer/session/configuration.js';
import { InputError, orUndefined } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { settle } from '#core/task.js';
import { escapeLines } from '#core/text/escape.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import type { Source } from '#core/tree/source.js';
import { compileTask } from '#sources/values/expressions/expression.js';
import { describeThrown } from '#sources/values/index.js';
import { createTab } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import type { Invocation } from './flags.js';
import { heapTabs, wantsHeap } from './heap.js';
import { importModule } from './import-module.js';
import { fileTab, mergedTab } from './open-file.js';
import { filteredInWorkers } from './query.js';

const QUIET_WAIT_MS = 1000;

function valueTab(title: string, value: unknown, origin?: Source): Tab {
  const setup = { title, settings: currentSettings(), origin };
  return createTab(setup, (reader) => ({ root: reader.node(value, ROOT_KEY) }));
}

export function warn({ title }: Pick<Tab, 'title'>, text: string): Promise<unknown> {
  const line = `scry: ${escapeLines(`${title}: ${text}`)}\n`;
  return new Promise((resolve) => process.stderr.write(line, resolve));
}

/** Awaits work that needs a pipe to go on. If that takes a while, a user at a terminal is told why. */
function waitingForPipe<Result>(
  title: string,
  isOpen: () => boolean,
  work: Promise<Result>,
): Promise<Result> {
  const timer = setTimeout(() => {
    if (isatty(2) && isOpen()) void warn({ title }, 'waiting for the pipe to end (Ctrl+C stops)');
  }, QUIET_WAIT_MS);
  return work.finally(() => clearTimeout(timer));
}

/** Waits until the source is read to its end, and refuses one that is damaged. */
export async function readWhole({ source, title }: Tab): Promise<void> {
  const isOpen = () => source.completeness === 'open';
  await waitingForPipe(title, isOpen, Promise.resolve(source.settled?.()));
  if (source.fault !== undefined) {
    // The fault of a merged list names its file already.
    throw new InputError(
      source.fault.startsWith(`${title}: `) ? source.fault : `${title}: ${source.fault}`,
    );
  }
}

async function evaluatedTab(expression: string, input: Tab | undefined): Promise<Tab> {
  const rest = input && (await filteredInWorkers(expression, input.source));
  if (input) await readWhole(input);
  try {
    const evaluate = compileTask(rest?.expression ?? expression, undefined);
    const { result } = await settle(evaluate(rest ? rest.subject : input?.source.root.value()));
    return valueTab(input ? `${input.title}: ${expression}` : expression, result, input?.source);
  } catch (error) {
    throw new InputError(`--eval: ${describeThrown(error)}`);
  }
}

/** Terminals and /dev/null are character devices, and hold no document. */
function hasPipedInput(): boolean {
  return orUndefined(() => !isatty(0) && !fstatSync(0).isCharacterDevice()) ?? false;
}

function openFile(path: string, flags: Invocation, isForViewer: boolean): Promise<Tab> {
  const opening = fileTab(path, flags, isForViewer);
  // A pipe that has given nothing yet keeps even the opening waiting.
  return path === '-' && !isForViewer
    ? waitingForPipe('stdin', () => !fstatSync(0).isFile(), opening)
    : opening;
}

export async function openInputs(flags: Invocation, isForViewer: boolean): Promise<Tab[]> {
  const tabs: Tab[] = [];
  if (flags.demo) {
    const { demoValue } = loadBundle<typeof import('./demo.js')>('demo');
    tabs.push(valueTab('demo', demoValue()));
  }
  if (flags.module !== undefined) {
    tabs.push(valueTab(flags.module, (await importModule(flags.module)).exports));
  }
  const readsPipe = tabs.length === 0 && flags.files.length === 0 && hasPipedInput();
  const paths = readsPipe ? ['-'] : flags.files;
  if (flags.merge) {
    if (paths.length > 0) tabs.push(await mergedTab(paths, flags));
  } else if (wantsHeap(paths, flags, isForViewer)) {
    tabs.push(...(await heapTabs(paths, flags, isForViewer)));
  } else for (const path of paths) tabs.push(await openFile(path, flags, isForViewer));
  if (flags.strict) for (const tab of tabs) await readWhole(tab);

  const { eval: expression } = flags;
  if (expression === undefined) return tabs;
  const results: Tab[] = [];
  for (const tab of tabs.length > 0 ? tabs : [undefined]) {
    results.push(await evaluatedTab(expression, tab));
  }
  return results;
}
