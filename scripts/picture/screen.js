// Runs a program on a pty, and keeps its screen in a terminal emulator.
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

const TIMEOUT_MS = 60_000;
const ENV = { TERM: 'xterm-256color', XDG_STATE_HOME: '/dev/null', XDG_CONFIG_HOME: '/dev/null' };

function textOf(emulator) {
  const lineAt = (_, row) => emulator.buffer.active.getLine(row).translateToString();
  return Array.from({ length: emulator.rows }, lineAt).join('\n');
}

function see(emulator, pattern) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`No ${pattern} in:\n${textOf(emulator)}`));
    const timer = setTimeout(fail, TIMEOUT_MS);
    const watcher = emulator.onWriteParsed(() => {
      if (emulator.modes.synchronizedOutputMode || !pattern.test(textOf(emulator))) return;
      clearTimeout(timer);
      watcher.dispose();
      resolve();
    });
  });
}

/** Runs Node with `args`, takes the steps, and gives what `draw` makes of the last screen. */
export async function drawScreen({ args, size, steps }, cwd, draw) {
  const emulator = new xterm.Terminal({ ...size, allowProposedApi: true });
  const program = pty.spawn(process.execPath, args, { ...size, cwd, env: ENV });
  program.onData((data) => emulator.write(data));
  try {
    for (const [keys, pattern] of steps) {
      program.write(keys);
      await see(emulator, pattern);
    }
    return draw(emulator);
  } finally {
    program.kill();
  }
}
