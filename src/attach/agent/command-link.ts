// The agent's connection to the command.
import type { RemoteDevice } from '#terminal/remote/remote-device.js';
import type { Report } from '../request.js';
import type { Output } from './presenter.js';

const MAX_UNSENT_LENGTH = 2 ** 20;

export class CommandLink implements Output {
  constructor(readonly device: RemoteDevice) {}

  get isBehind(): boolean {
    return this.device.unsent > MAX_UNSENT_LENGTH;
  }

  hasReader(): boolean {
    // The event loop may not be running, so poll for a lost connection.
    this.device.poll(0);
    return !this.device.isLost;
  }

  write(text: string): void {
    if (text !== '') this.device.send({ kind: 'output', text } satisfies Report);
  }

  warn(text: string): void {
    this.device.send({ kind: 'warning', text } satisfies Report);
  }

  /** Blocks for up to `timeoutMs`. The rest is sent later, unless the program exits first. */
  end(status: number, failure: string | undefined, timeoutMs: number): void {
    this.device.send({ kind: 'end', status, failure } satisfies Report);
    this.device.flush(timeoutMs);
    this.device.close();
  }
}
