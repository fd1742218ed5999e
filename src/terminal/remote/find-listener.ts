import { messageOf } from '#core/errors.js';
import { RemoteDevice } from './remote-device.js';

/** The first of these listeners that answers. A killed listener leaves a dead socket behind. */
export function connectToListener(addresses: readonly string[]): RemoteDevice | undefined {
  for (const address of addresses) {
    try {
      return new RemoteDevice(address);
    } catch (error) {
      const cause = messageOf(error);
      if (!/ECONNREFUSED|ENOENT/.test(cause)) process.stderr.write(`scry: --listen: ${cause}\n`);
    }
  }
  return undefined;
}
