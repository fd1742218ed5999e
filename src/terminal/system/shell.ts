// `!`: the user's command gets data on its standard input, and never in its command line.
import { Readable } from 'node:stream';
import { errorCode, InputError, orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { wait, type Task } from '#core/task.js';

const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
/** Under `scry.sync` a command cannot be cancelled, so it gets a time limit instead. */
const BLOCKING_TIMEOUT_MS = 30_000;

const OUTPUT_TOO_LARGE = `the command wrote more than ${MAX_OUTPUT_BYTES / 2 ** 20} MiB`;

interface ShellResult {
  readonly status: number | null;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

function run(command: string, input: Iterable<string>, signal: AbortSignal): Promise<ShellResult> {
  // In a session of its own it cannot draw on the terminal, and can be ended with all its children.
  const detached = process.platform !== 'win32';
  const child = library('node:child_process').spawn(command, { shell: true, detached });
  return new Promise((resolve, reject) => {
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let size = 0;
    function stop(reason: Error): void {
      reject(reason);
      // It may have ended already.
      orUndefined(() => process.kill(detached ? -child.pid! : child.pid!, 'SIGKILL'));
    }
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > MAX_OUTPUT_BYTES) stop(new InputError(OUTPUT_TOO_LARGE));
        else output[name].push(chunk);
      });
    }
    signal.addEventListener('abort', () => stop(new InputError('cancelled')));
    child.on('error', reject);
    child.on('close', (status) =>
      resolve({
        status,
        stdout: Buffer.concat(output.stdout),
        stderr: Buffer.concat(output.stderr),
      }),
    );
    // A command may well end without reading all of its input.
    Readable.from(input)
      .on('error', stop)
      .pipe(child.stdin)
      .on('error', () => {});
  });
}

function runBlocking(command: string, input: Iterable<string>): ShellResult {
  const result = library('node:child_process').spawnSync(command, {
    shell: true,
    input: [...input].join(''),
    maxBuffer: MAX_OUTPUT_BYTES,
    timeout: BLOCKING_TIMEOUT_MS,
  });
  const code = errorCode(result.error);
  if (code === 'ENOBUFS') throw new InputError(OUTPUT_TOO_LARGE);
  if (code === 'ETIMEDOUT') {
    throw new InputError(`the command ran for over ${BLOCKING_TIMEOUT_MS / 1000} s`);
  }
  if (result.error && code !== 'EPIPE') throw result.error;
  return result;
}

export function* pipeThroughShell(
  command: string,
  input: Iterable<string>,
  canWait: boolean,
): Task<string> {
  const { status, stdout, stderr } = canWait
    ? yield* wait((signal) => run(command, input, signal))
    : runBlocking(command, input);
  // diff and grep give their answer with a failing status.
  if (status === 0 || (stdout.length > 0 && stderr.length === 0)) return stdout.toString();
  const cause = stderr.toString().trim();
  throw new InputError(
    `${status === null ? 'killed' : `exit status ${status}`}${cause && `: ${cause}`}`,
  );
}
