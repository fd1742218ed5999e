// The user's pager and editor.
import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';

const NOT_FOUND = 127;

function commandFor(program: 'pager' | 'editor'): string {
  const { env } = process;
  const isWindows = process.platform === 'win32';
  if (program === 'pager') return env.PAGER || (isWindows ? 'more <' : 'less');
  return env.VISUAL || env.EDITOR || (isWindows ? 'notepad' : 'vi');
}

function argumentsFor(command: string, file: string, line: number | undefined): string[] {
  if (line === undefined || /\bnotepad\b/.test(command)) return [file];
  if (/\b(?:code|codium|cursor)\b/.test(command)) return ['--goto', `${file}:${line}`];
  return /\b(?:subl|zed|hx)\b/.test(command) ? [`${file}:${line}`] : [`+${line}`, file];
}

/** Waits for the program. The setting is a shell command, but the shell never parses `file`. */
export function runProgram(
  program: 'pager' | 'editor',
  file: string,
  line: number | undefined,
  stdio: number[],
): void {
  const { spawnSync } = library('node:child_process');
  const command = commandFor(program);
  const args = argumentsFor(command, file, line);
  // cmd.exe has no positional parameters, but expands a variable only once.
  const variables = Object.fromEntries(args.map((each, index) => [`SCRY_ARGUMENT_${index}`, each]));
  const references = Object.keys(variables).map((name) =>
    process.platform === 'win32' ? `"%${name}%"` : `"$${name}"`,
  );
  const env = { ...process.env, ...variables };
  const { status, error } = spawnSync([command, ...references].join(' '), {
    shell: true,
    stdio,
    env,
  });
  if (error || status === NOT_FOUND) {
    throw new InputError(`Cannot run ${command}: set $${program.toUpperCase()}`);
  }
  if (status) throw new InputError(`${command} ended with status ${status}`);
}
