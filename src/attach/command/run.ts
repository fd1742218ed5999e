// `--run`: starts the program with scry preloaded, and exits with its status or signal.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { isatty } from 'node:tty';
import { pathToFileURL } from 'node:url';
import { InputError, orUndefined } from '#core/errors.js';
import { packageFile } from '#core/runtime/package-files.js';
import { IS_NODE } from '#core/runtime/runtime.js';
import { RUN_VARIABLE, type RunRequest } from '../request.js';
import { escapeText } from '#core/text/escape.js';

const FORWARDED = ['SIGTERM', 'SIGHUP', 'SIGUSR2'] as const;
/** A terminal sends these to the program as well. */
const FROM_KEYBOARD = ['SIGINT', 'SIGQUIT'] as const;

function resolveFrom(file: string, specifier: string): string | undefined {
  return orUndefined(() => createRequire(file).resolve(specifier));
}

const STRIPS_TYPES = Boolean(Reflect.get(process.features, 'typescript'));

/** Why Node cannot run the file by stripping its types, or `undefined` if it can. */
function obstacleToStripping(file: string): string | undefined {
  const { status, stdout } = spawnSync(
    process.execPath,
    [packageFile('dist/strip-check.cjs'), file],
    {
      // The user's preloads must not run twice.
      env: { ...process.env, NODE_OPTIONS: '' },
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'utf8',
    },
  );
  return status === 0 ? undefined : stdout || 'the check failed';
}

/** The arguments that make Node run the file. */
function launchArguments(typed: string): string[] {
  const file = resolveFrom(resolve(typed), resolve(typed));
  if (file === undefined) throw new InputError(`${typed}: no such file`);
  if (!/\.[cm]?tsx?$/.test(file)) return [resolve(typed)];
  const obstacle = STRIPS_TYPES ? obstacleToStripping(file) : undefined;
  if (STRIPS_TYPES && obstacle === undefined) return [file];
  const tsx = resolveFrom(file, 'tsx');
  if (tsx) return [`--import=${pathToFileURL(tsx).href}`, file];
  if (obstacle !== undefined) {
    const notice = `${typed} runs under jiti, as Node cannot run it by itself: ${obstacle}`;
    process.stderr.write(`scry: ${escapeText(notice)}\n`);
  }
  return [packageFile('dist/run-typescript.cjs'), file];
}

export async function runProgram(
  file: string,
  args: readonly string[],
  request: RunRequest,
): Promise<number> {
  if (!IS_NODE) throw new InputError('--run needs Node');
  const preload = `--require=${packageFile('dist/run-preload.cjs')}`;
  const env = { ...process.env, [RUN_VARIABLE]: JSON.stringify(request) };
  const command = [preload, ...launchArguments(file), ...args];
  const child = spawn(process.execPath, command, { stdio: 'inherit', env });

  const hasTerminal = [0, 1, 2].some(isatty);
  for (const name of FORWARDED) process.on(name, () => child.kill(name));
  for (const name of FROM_KEYBOARD) process.on(name, () => hasTerminal || child.kill(name));
  const [status, signal] = (await once(child, 'exit')) as [number, null] | [null, NodeJS.Signals];
  if (signal === null) return status;
  // SIGUSR1 would open Node's inspector.
  if (signal !== 'SIGUSR1') process.removeAllListeners(signal).kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
