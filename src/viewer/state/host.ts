import type { Scope } from '#sources/values/expressions/expression.js';
import type { Device } from '#terminal/device.js';

type DeviceService = 'interruptibly' | 'bell' | 'suspend' | 'copy' | 'open' | 'pipe' | 'userFiles';

/** What the viewer needs from the terminal and the program. */
export interface Host extends Pick<Device, DeviceService> {
  /** False under `scry.sync`, where no promise can settle. */
  readonly hasEventLoop: boolean;
  readonly scope: Scope;
  /** Schedules an update, after a change that no key caused. */
  wake(): void;
}
