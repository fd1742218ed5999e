// Where a call of the library shows its viewer.
import { loadBundle } from '#core/runtime/package-files.js';
import { listenerAddresses } from '#terminal/system/listener-address.js';
import { findTty, type Device } from '#terminal/device.js';
import { realProcess, sharesScreen } from '#terminal/real-process.js';
import type * as Remote from '#terminal/remote/remote-bundle.js';
import { findOtherKeyReader } from '#terminal/sharing/launchers.js';
import { Terminal } from '#terminal/terminal.js';
import { tryLockTerminal } from '#terminal/sharing/terminal-lock.js';

/** How long to wait for the last messages to reach the listener, as the program may end now. */
const FLUSH_TIMEOUT_MS = 500;

type Choice =
  | { readonly device: Device; readonly close?: () => void }
  | { readonly device?: undefined; readonly keyReader: string | undefined };

function listener(): Choice | undefined {
  const addresses = listenerAddresses();
  if (addresses.length === 0) return undefined;
  const device = loadBundle<typeof Remote>('remote').connectToListener(addresses);
  if (!device) return undefined;
  function close(): void {
    device?.flush(FLUSH_TIMEOUT_MS);
    device?.close();
  }
  return { device, close };
}

/** The program's own terminal. If it has none or shares it, `scry --listen` is preferred. */
export function chooseDevice(): Choice {
  const keyReader = findOtherKeyReader();
  const tty = keyReader === undefined ? findTty() : undefined;
  const device = tty && new Terminal(tty, tryLockTerminal);
  const isChild = realProcess().send !== undefined;
  if (device && !sharesScreen() && !isChild) return { device };
  return listener() ?? (device ? { device } : { keyReader });
}
