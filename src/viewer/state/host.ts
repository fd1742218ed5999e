import type { Scope } from '#sources/values/expressions/expression.js';
import type { Device } from '#terminal/device.js';

type DeviceService = 'interruptibly' | 'bell' | 'suspend' | 'copy' | 'open' | 'pipe' | 'userFiles';

/** What the viewer needs from the terminal and the program. */
export interface Host extends Pick<Device, DeviceService> {
  /** False under `scry.sync`, where no promise can settle. */
  readonly hasEventLoop: boolean;
  readonly scope: Scope;
  /** True from `resumeProgram` until the next pause. Keys wait meanwhile. */
  readonly isProgramRunning: boolean;
  /** Lets a paused program run, with the viewer still on the screen. */
  resumeProgram(): void;
  /** Schedules an update, after a change that no key caused. */
  wake(): void;
}
