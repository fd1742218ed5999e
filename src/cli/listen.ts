import type { Device } from '../terminal/device.js';
import { UsageError } from './flags.js';

/** `--listen`. Gives the exit status. */
export function listen(_device: Device): Promise<number> {
  throw new UsageError('--listen is not available');
}
