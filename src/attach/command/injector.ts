// Starting the process that loads scry into the program.
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { packageFile } from '#core/runtime/package-files.js';
import { platformName } from '../processes/index.js';
import type { AttachRequest } from '../request.js';

/** Resolves when the injector exits: to its error message, or to `''`. */
export function runInjector(pid: number, request: AttachRequest): Promise<string> {
  // These would preload the user's modules, slow the start, or send loopback through a proxy.
  const unset = { NODE_OPTIONS: '', NODE_EXTRA_CA_CERTS: '', NODE_USE_ENV_PROXY: '' };
  const args = [
    packageFile('dist/injector.cjs'),
    String(pid),
    JSON.stringify(request),
    platformName(),
  ];
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...unset },
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  const failed = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(`cannot start a process: ${message}`));
  });
  return Promise.race([failed, text(child.stdout)]);
}
