import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { groupDigits } from '#core/text/numbers.js';

/** Terminals silently drop longer sequences. */
const MAX_TERMINAL_COPY_BYTES = 500_000;
const TIMEOUT_MS = 2000;

function systemCommands(): string[][] {
  const { env, platform } = process;
  if (env.SSH_TTY || env.SSH_CONNECTION) return [];
  if (platform === 'darwin') return [['pbcopy']];
  if (platform === 'win32' || env.WSL_DISTRO_NAME) return [['clip.exe']];
  const x11 = [
    ['xclip', '-selection', 'clipboard'],
    ['xsel', '--clipboard', '--input'],
  ];
  return [...(env.WAYLAND_DISPLAY ? [['wl-copy']] : []), ...(env.DISPLAY ? x11 : [])];
}

function runWithInput([program = '', ...args]: string[], text: string): boolean {
  const { status } = library('node:child_process').spawnSync(program, args, {
    // clip.exe reads UTF-16, and pbcopy the locale's encoding.
    input: program === 'clip.exe' ? Buffer.from(text, 'utf16le') : text,
    env: program === 'pbcopy' ? { ...process.env, LC_ALL: '', LC_CTYPE: 'UTF-8' } : process.env,
    // xclip keeps running to serve the text, and would hold an output pipe open.
    stdio: ['pipe', 'ignore', 'ignore'],
    timeout: TIMEOUT_MS,
  });
  return status === 0;
}

/** OSC 52. GNU screen drops that, but forwards what is wrapped in short DCS strings. */
function copySequence(bytes: Buffer): string {
  const { STY, TMUX, TERM = '' } = process.env;
  const plain = `\x1b]52;c;${bytes.toString('base64')}\x07`;
  if (TMUX || !(STY || TERM.startsWith('screen'))) return plain;
  const wrapped = plain.replace(/[^]{1,200}/g, (part) => `\x1bP${part}\x1b\\`);
  // At the far end of ssh there is only TERM, and tmux may call itself `screen` too.
  return STY || TERM.startsWith('screen.') ? wrapped : plain + wrapped;
}

/** Returns where the text went, such as `the clipboard`. */
export function copyText(text: string, writeToTerminal: (sequence: string) => void): string {
  // By default tmux ignores OSC 52 from programs, but `load-buffer -w` makes it send one.
  const isInTmux =
    Boolean(process.env.TMUX) && runWithInput(['tmux', 'load-buffer', '-w', '-'], text);
  if (systemCommands().some((command) => runWithInput(command, text))) return 'the clipboard';
  const bytes = Buffer.from(text);
  if (bytes.length <= MAX_TERMINAL_COPY_BYTES) {
    writeToTerminal(copySequence(bytes));
  } else if (!isInTmux) {
    const limit = groupDigits(MAX_TERMINAL_COPY_BYTES);
    throw new InputError(`The terminal's clipboard takes ${limit} bytes at most: save it with S`);
  }
  return isInTmux ? "tmux's clipboard" : "the terminal's clipboard";
}
