import type { Device } from '../terminal/device.js';
import { UsageError, type Invocation } from './flags.js';

/** `--attach` and `--run`. There is no device when the result is printed. Gives the exit status. */
export function inspectProgram(
  _flags: Invocation,
  _device: Device | undefined,
  _configFiles: readonly (string | undefined)[],
): Promise<number> {
  throw new UsageError('--attach and --run are not available');
}
