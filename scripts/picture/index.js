// Runs the demo on a pty, presses a few keys, and saves the screen as the README's picture.
import { writeFileSync } from 'node:fs';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { DARK, LIGHT, screenToSvg } from './svg.js';

const SIZE = { cols: 104, rows: 20 };

/** Each step is keys, and the text that shows that they have been handled. */
const STEPS = [
  ['', 'planets'],
  [':.account\rl', '#pin'],
  [':.planets\r\\', 'Pretty'],
  ['>>>>', 'Saturn'],
];

const emulator = new xterm.Terminal({ ...SIZE, allowProposedApi: true });
const env = { TERM: 'xterm-256color', XDG_STATE_HOME: '/dev/null' };
const program = pty.spawn(process.execPath, ['bin/scry.cjs', '--demo', '--no-config'], {
  ...SIZE,
  env,
});
program.onData((data) => emulator.write(data));

function screenText() {
  const lineAt = (_, row) => emulator.buffer.active.getLine(row).translateToString();
  return Array.from({ length: SIZE.rows }, lineAt).join('\n');
}

function see(text) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`No ${text} in:\n${screenText()}`)), 10_000);
    const watcher = emulator.onWriteParsed(() => {
      if (emulator.modes.synchronizedOutputMode || !screenText().includes(text)) return;
      clearTimeout(timer);
      watcher.dispose();
      resolve();
    });
  });
}

for (const [keys, text] of STEPS) {
  program.write(keys);
  await see(text);
}
writeFileSync('docs/screen-dark.svg', screenToSvg(emulator, DARK));
writeFileSync('docs/screen-light.svg', screenToSvg(emulator, LIGHT));
program.kill();
