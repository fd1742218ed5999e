// Where a call of the library shows its viewer.
import { loadBundle } from '#core/runtime/package-files.js';
import { listenerAddresses } from '#terminal/system/listener-address.js';
import { findTty, type Device } from '#terminal/device.js';
import { realProcess, sharesScreen } from '#terminal/real-process.js';
import type * as Remote from '#terminal/remote/remote-bundle.js';
import { findRival } from '#terminal/sharing/rivals.js';
import { Terminal } from '#terminal/terminal.js';
import { claimTurn } from '#terminal/sharing/turn-taking.js';

/** The program waits this long to tell the listener that it has left, in case it ends at once. */
const FAREWELL_MS = 500;

type Choice =
  | { readonly device: Device; readonly close?: () => void }
  | { readonly device?: undefined; readonly rival: string | undefined };

function listener(): Choice | undefined {
  const addresses = listenerAddresses();
  if (addresses.length === 0) return undefined;
  const device = loadBundle<typeof Remote>('remote').connectToListener(addresses);
  if (!device) return undefined;
  function close(): void {
    device?.flush(FAREWELL_MS);
    device?.close();
  }
  return { device, close };
}

/** The program's own terminal, unless it has none or shares it, and `scry --listen` is there. */
export function chooseDevice(): Choice {
  const rival = findRival();
  const tty = rival === undefined ? findTty() : undefined;
  const device = tty && new Terminal(tty, claimTurn);
  const isChild = realProcess().send !== undefined;
  if (device && !sharesScreen() && !isChild) return { device };
  return listener() ?? (device ? { device } : { rival });
}
