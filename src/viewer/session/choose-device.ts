// Where a call of the library shows its viewer.
import { loadBundle } from '#core/runtime/package-files.js';
import { runnerThatReadsKeys } from '#integrations/test-runners.js';
import { listenerAddresses } from '#terminal/system/listener-address.js';
import { findTty, type Device } from '#terminal/device.js';
import { realProcess, sharesScreen } from '#terminal/real-process.js';
import type * as Remote from '#terminal/remote/remote-bundle.js';
import { processTable } from '#terminal/processes/index.js';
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

/** The program's own terminal. If it has none or may share it, `scry --listen` is preferred. */
export function chooseDevice(): Choice {
  const processes = processTable();
  const keyReader = runnerThatReadsKeys() ?? processes.findKeyReader?.();
  const tty = keyReader === undefined ? findTty() : undefined;
  if (!tty) return listener() ?? { keyReader };

  const own = { device: new Terminal(tty, tryLockTerminal) };
  const isChild = realProcess().send !== undefined;
  if (sharesScreen() || isChild) return listener() ?? own;
  if (processes.findKeyReader) return own;
  const elsewhere = listener();
  // The user may be looking at this terminal, and waiting for the viewer.
  if (elsewhere) tty.write('scry: the viewer is in the terminal of scry --listen\n');
  return elsewhere ?? own;
}
