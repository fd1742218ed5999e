// `--attach` and `--run`. Their code loads only if one is given.
import { useConfigFiles } from '#viewer/session/configuration.js';
import { UsageError } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type { Device } from '#terminal/device.js';
import { quote } from '#core/text/escape.js';
import { valueNode } from '#sources/values/index.js';
import type { Invocation } from './flags.js';
import { print, standardOutput } from './print.js';
import { writeAs } from '#query/output/write.js';

const INTERRUPTED = 130;

/** There is no device when the result is printed. Gives the exit status. */
export async function inspectProgram(
  flags: Invocation,
  device: Device | undefined,
  configFiles: readonly (string | undefined)[],
): Promise<number> {
  const command = loadBundle<typeof import('#attach/attach-bundle.js')>('attach');
  const context = {
    hasViewer: device !== undefined,
    configFiles,
    destination: standardOutput(flags),
  };
  const request = command.requestOf(flags, context);
  if (flags.run !== undefined) {
    const isAsked = device ?? flags.print ?? flags.lens ?? flags.eval;
    const printsTo = isAsked === undefined ? 'stderr' : 'stdout';
    return command.runProgram(flags.run, flags.files, { ...request, printsTo });
  }

  if (flags.files.length > 0) throw new UsageError('--attach takes no file');
  if (flags.attach !== '') {
    const isId = /^[1-9]\d{0,9}$/.test(flags.attach!);
    if (!isId) throw new UsageError(`--attach takes a process id, not ${quote(flags.attach!)}`);
    return command.attachTo(Number(flags.attach), request, device, print);
  }
  if (!device) {
    const needsProcess = flags.eval ?? flags.probe ?? flags.break ?? flags.heap ?? flags.lens;
    if (needsProcess !== undefined) {
      throw new UsageError('without the viewer, --attach needs a PID');
    }
    await print(writeAs('json', valueNode(command.nodeProcesses())));
    return 0;
  }
  useConfigFiles(configFiles);
  const choice = await command.chooseProcess(device);
  if (typeof choice !== 'number') return choice === 'quit' ? 0 : INTERRUPTED;
  return command.attachTo(choice, request, device, print);
}
