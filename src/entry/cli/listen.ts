import { loadBundle } from '#core/runtime/package-files.js';
import type { Device } from '#terminal/device.js';

/** `--listen`. Gives the exit status. */
export async function listen(device: Device): Promise<number> {
  await loadBundle<typeof import('#terminal/remote/remote-bundle.js')>('remote').listen(device);
  return 0;
}
