import { readFileSync } from 'node:fs';
import type { REPLServer } from 'node:repl';
import { isatty } from 'node:tty';
import { useConfigFiles } from '#viewer/session/configuration.js';
import { joinSession } from '#viewer/session/session.js';
import type { Ending } from '#viewer/session/viewer-loop.js';
import { InputError, messageOf, UsageError } from '#core/errors.js';
import { packageFile, loadBundle } from '#core/runtime/package-files.js';
import { IS_NODE } from '#core/runtime/runtime.js';
import { findDevice, type Device } from '#terminal/device.js';
import { escapeLines } from '#core/text/escape.js';
import { parsePath } from '#core/tree/parse-path.js';
import type { Tab } from '#viewer/state/tab.js';
import { MAX_TABS } from '#viewer/state/tab-list.js';
import { inspectProgram } from './attach.js';
import { chooseConfigFiles } from './choose-config.js';
import { commandLineOf } from './command-line.js';
import { parseFlags, type Invocation } from './flags.js';
import { importModule } from './import-module.js';
import { writeStarterConfig } from './init.js';
import { openInputs, warn } from './inputs.js';
import { ClosedPipe, print, printRow, printTab } from './print.js';
import { hasQuery } from '#query/flags/query-flags.js';
import { stepsFor } from './query.js';
import { completionScript } from './shell-completion.js';
import { usage } from './usage.js';
import { Row } from '#core/tree/row.js';
import { useKeyMeanings } from '#terminal/key-meanings.js';
import { defaultMeaningOf } from '#viewer/commands/default-keys.js';

const EXIT = { ok: 0, badInput: 1, badUsage: 2, interrupted: 130 };

/** What the command needs from outside the large bundle. */
interface Launcher {
  /** The library's `install`. */
  readonly install: (options?: { repl?: REPLServer }) => void;
  /** Called after the viewer's first frame, and before its second. */
  readonly onShown: () => void;
}

/** The answer to a flag that needs no input. */
function plainAnswer(flags: Invocation): string | undefined {
  if (flags.help) return usage();
  if (flags.completion !== undefined) return completionScript(flags.completion);
  if (flags.init) return writeStarterConfig();
  if (!flags.version) return undefined;
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as {
    version: string;
  };
  return `${version}\n`;
}

async function view(
  device: Device,
  tabs: readonly Tab[],
  flags: Invocation,
  { onShown }: Launcher,
): Promise<number> {
  const { viewer, loop } = joinSession(device, undefined);
  for (const tab of tabs) {
    viewer.addTab(tab, {
      at: flags.at,
      depth: flags.depth === undefined ? undefined : Number(flags.depth),
      commandLine: commandLineOf(tab, flags),
      rawCells: flags['raw-cells'],
      stepsFor: hasQuery(flags) ? (list) => stepsFor(flags, list, tab) : undefined,
    });
  }
  viewer.showTab(tabs[0]!);
  const ending = await new Promise<Ending>((resolve) => {
    loop.onEnd(resolve);
    loop.start();
    setImmediate(onShown);
  });
  if (ending.kind === 'failed') throw ending.error;
  if (ending.kind !== 'picked') return ending.kind === 'interrupted' ? EXIT.interrupted : EXIT.ok;
  const { node, tab, shortfall } = ending;
  await printRow(tab, new Row(node), undefined);
  if (shortfall === 'damage') throw new InputError(`${tab.title}: ${tab.origin.fault}`);
  if (shortfall === 'open') {
    await warn(tab, 'the pipe is still open: that is only what had come so far');
  }
  return EXIT.ok;
}

/** A preloaded module's named exports become variables of the console. */
async function preload(files: readonly string[]): Promise<void> {
  for (const file of files) {
    const { exports } = await importModule(file);
    for (const [name, value] of Object.entries(exports)) {
      if (name !== 'default' && !(name in globalThis)) Reflect.set(globalThis, name, value);
    }
  }
}

async function runConsole({ install }: Launcher): Promise<number> {
  if (!IS_NODE) throw new UsageError('the console needs Node: name a file, or pipe one in');
  await print(['scry(value) opens a value, scry.help() says more, and Ctrl+D leaves.\n']);
  const repl = loadBundle<typeof import('../repl/console-bundle.js')>('console').startConsole();
  install({ repl });
  await new Promise((resolve) => repl.once('exit', resolve));
  return EXIT.ok;
}

async function run(flags: Invocation, launcher: Launcher): Promise<number> {
  const answer = plainAnswer(flags);
  if (answer !== undefined) return print([answer]).then(() => EXIT.ok);
  try {
    parsePath(flags.at ?? '');
  } catch (error) {
    throw new UsageError(`--at: ${messageOf(error)}`);
  }

  const wantsViewer = flags.pick ?? (isatty(1) && !flags.print && flags.lens === undefined);
  const device = wantsViewer ? findDevice() : undefined;
  if (flags.pick && !device) throw new InputError('--pick needs a terminal');
  if (flags.follow && !device) throw new UsageError('--follow needs the viewer: add --pick');
  if (device && !flags.merge && flags.files.length > MAX_TABS) {
    throw new UsageError(`the viewer opens at most ${MAX_TABS} files at once`);
  }
  useKeyMeanings(defaultMeaningOf);
  if (flags.listen) {
    if (!device) throw new InputError('--listen needs a terminal');
    await loadBundle<typeof import('#terminal/remote/remote-bundle.js')>('remote').listen(device);
    return EXIT.ok;
  }
  const configFiles = chooseConfigFiles(flags, isatty(2) || device !== undefined);
  const hasProgram = flags.attach !== undefined || flags.run !== undefined;
  if (hasProgram) return inspectProgram(flags, device, configFiles);
  useConfigFiles(configFiles);
  if (flags.require || flags.module !== undefined) launcher.install();
  await preload(flags.require ?? []);

  const tabs = await openInputs(flags, device !== undefined);
  if (tabs.length === 0 && isatty(0) && wantsViewer) return runConsole(launcher);
  if (tabs.length === 0) throw new UsageError('there is no input: name a file, or pipe one in');
  if (device) return view(device, tabs, flags, launcher);
  for (const tab of tabs) await printTab(tab, flags);
  return EXIT.ok;
}

/** Runs the command and gives its exit status. Only a fault of scry's own is thrown. */
export async function main(args: string[], launcher: Launcher): Promise<number> {
  try {
    return await run(parseFlags(args), launcher);
  } catch (error) {
    if (error instanceof ClosedPipe) return EXIT.ok;
    const isUsage = error instanceof UsageError;
    if (!isUsage && !(error instanceof InputError)) throw error;
    const text = `scry: ${escapeLines(error.message)}\n${isUsage ? 'scry --help lists the options.\n' : ''}`;
    await new Promise((resolve) => process.stderr.write(text, resolve));
    return isUsage ? EXIT.badUsage : EXIT.badInput;
  }
}
