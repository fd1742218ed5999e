// Runs a program on a real pty, and reads its screen through a terminal emulator.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import unicode from '@xterm/addon-unicode11';
import xterm from '@xterm/headless';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/scry.cjs');
export const PACKAGES = join(ROOT, 'test/packages/node_modules');

/** True in the second run, whose programs see no /proc. */
export const IS_PROC_HIDDEN = process.env.SCRY_TEST_WITHOUT_PROC === '1';
export const HAS_PROC = process.platform === 'linux' && !IS_PROC_HIDDEN;

export const KEY = {
  enter: '\r',
  escape: '\x1b',
  tab: '\t',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  ctrlC: '\x03',
  ctrlD: '\x04',
  ctrlU: '\x15',
  ctrlZ: '\x1a',
};

const PATIENCE_MS = 25_000;

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'scry-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Like `folderWith`, where `scry` can be imported. */
export function projectWith(files = {}) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/scry'), 'junction');
  return folder;
}

/** An environment with nothing of the developer's or the test runner's in it. */
export function cleanEnv(home, extra = {}) {
  return {
    PATH: process.env.PATH,
    HOME: home,
    TERM: 'xterm-256color',
    LANG: 'C.UTF-8',
    XDG_CONFIG_HOME: join(home, '.config'),
    XDG_STATE_HOME: join(home, '.state'),
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
    NODE_REPL_HISTORY: '',
    // Node does not start on Windows without it.
    ...(process.env.SystemRoot && { SystemRoot: process.env.SystemRoot }),
    ...(IS_PROC_HIDDEN && { NODE_OPTIONS: `--require "${ROOT}test/support/without-proc.cjs"` }),
    ...extra,
  };
}

export function createEmulator(columns, rows) {
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  emulator.loadAddon(new unicode.Unicode11Addon());
  emulator.unicode.activeVersion = '11';
  return emulator;
}

export class Session {
  /** Every byte that the program has written. */
  raw = '';
  #exit;
  #waiters = new Set();

  constructor(command, args, { cwd = folderWith(), env = {}, columns = 80, rows = 24 } = {}) {
    this.cwd = cwd;
    this.emulator = createEmulator(columns, rows);
    this.child = pty.spawn(command, args, { cwd, env: cleanEnv(cwd, env), cols: columns, rows });
    this.child.onData((data) => {
      this.raw += data;
      this.emulator.write(data, () => this.#check());
    });
    this.child.onExit((exit) =>
      this.emulator.write('', () => {
        this.#exit = exit;
        this.#check();
      }),
    );
    onTestFinished(() => this.#exit ?? this.child.kill('SIGKILL'));
  }

  /** The visible lines, or outside the viewer, the scrollback too. */
  get lines() {
    const buffer = this.emulator.buffer.active;
    return Array.from({ length: buffer.length }, (_, y) =>
      buffer.getLine(y).translateToString(true).trimEnd(),
    );
  }

  get text() {
    return this.lines.join('\n');
  }

  /** The terminal's own cursor, as `[column, row]`, if it is shown. */
  get cursor() {
    const { cursorX, cursorY } = this.emulator.buffer.active;
    const isShown = this.raw.lastIndexOf('\x1b[?25h') >= this.raw.lastIndexOf('\x1b[?25l');
    return isShown ? [cursorX, cursorY] : undefined;
  }

  get hasEnded() {
    return this.#exit !== undefined;
  }

  get isInViewer() {
    return this.emulator.buffer.active.type === 'alternate';
  }

  /** Whether every mode that the viewer sets is back at its default. */
  get isRestored() {
    const { mouseTrackingMode, bracketedPasteMode, wraparoundMode } = this.emulator.modes;
    return (
      !this.isInViewer &&
      mouseTrackingMode === 'none' &&
      !bracketedPasteMode &&
      wraparoundMode &&
      this.cursor !== undefined
    );
  }

  type(keys) {
    this.child.write(keys);
  }

  /** Types keys, then waits for the screen to show something. */
  press(keys, expected) {
    this.type(keys);
    return this.see(expected);
  }

  resize(columns, rows) {
    this.emulator.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  /** Waits for text, a pattern, or a condition. */
  see(expected) {
    const holds = () => {
      // The emulator may be in the middle of a frame.
      if (this.emulator.modes.synchronizedOutputMode) return false;
      if (typeof expected === 'function') return expected();
      return typeof expected === 'string' ? this.text.includes(expected) : expected.test(this.text);
    };
    const failure = new Error();
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiters.delete(waiter);
        failure.message = `Never saw ${expected}. The screen:\n${this.text}`;
        reject(failure);
      }, PATIENCE_MS);
      const waiter = () => {
        if (!holds()) return;
        clearTimeout(timer);
        this.#waiters.delete(waiter);
        resolve(this.text);
      };
      this.#waiters.add(waiter);
      waiter();
    });
  }

  /** Waits for the viewer's first frame. */
  opened() {
    return this.see(() => this.isInViewer && this.text.includes('scry'));
  }

  /** Types keys that leave the viewer, then waits for the normal screen to show something. */
  async leave(keys, expected = '') {
    await this.press(keys, () => !this.isInViewer);
    return this.see(expected);
  }

  /** Waits for the program to end, and gives `{ exitCode, signal }`. */
  async ended() {
    await this.see(() => this.#exit);
    return this.#exit;
  }

  #check() {
    for (const waiter of [...this.#waiters]) waiter();
  }
}

export const runNode = (args, options) => new Session(process.execPath, args, options);
export const runScry = (args, options) => runNode([BIN, ...args], options);
