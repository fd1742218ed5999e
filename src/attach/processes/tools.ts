// Runs the system's own programs, such as `ps`.
import { spawnSync } from 'node:child_process';
import { InputError, errorCode } from '#core/errors.js';

/** macOS keeps `lsof` in /usr/sbin, which a short PATH lacks. */
const SYSTEM_FOLDERS = '/bin:/usr/bin:/usr/sbin';
const MAX_OUTPUT_BYTES = 1 << 28;

/** The status is ignored, as `ps` and `lsof` also fail when they find nothing. */
export function linesOf(program: string, ...args: string[]): string[] {
  const PATH = [process.env.PATH, SYSTEM_FOLDERS].filter(Boolean).join(':');
  const { stdout, error } = spawnSync(program, args, {
    encoding: 'utf8',
    env: { ...process.env, PATH },
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'is not installed' : `failed: ${error.message}`;
    throw new InputError(`--attach needs ${program} on this system, which ${cause}`);
  }
  return stdout.split('\n').filter(Boolean);
}
