// Drives the viewer in this process: these keys, this screen.
import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { BUILT_IN_LENSES } from '../../lenses/index.js';
import * as actions from '#viewer/commands/actions/actions-bundle.js';
import { defaultSettings, mergeConfig } from '#config/settings.js';
import { pipeThroughShell } from '#terminal/system/shell.js';
import { KeyDecoder } from '#terminal/keyboard/key-decoder.js';
import { plainText } from '#core/text/spans.js';
import { programValueOf, ROOT_KEY } from '#core/tree/nodes.js';
import { displayPath } from '#core/tree/path.js';
import * as query from '#query/query-bundle.js';
import { createTab } from '#viewer/session/tabs.js';
import { Viewer } from '#viewer/viewer.js';
import { useSourceBundles } from './bundles.js';
import { paneLines, screenLines } from './screen-text.js';

useSourceBundles({ actions, query });

export class Driver {
  copied = [];
  /** The text of each file that went to the pager or the editor. */
  opened = [];
  bells = 0;
  /** How many turns a key's work gets before the next key comes. */
  mostTurns = 100_000;
  #wake = () => {};

  constructor({ columns = 80, rows = 24, hasEventLoop = true } = {}) {
    this.viewer = new Viewer({
      hasEventLoop,
      scope: undefined,
      wake: () => this.#wake(),
      interruptibly: (work) => (work(), true),
      bell: () => this.bells++,
      suspend() {},
      open: (_program, file) => this.opened.push(readFileSync(file, 'utf8')),
      copy: (text) => (this.copied.push(text), 'the clipboard'),
      pipe: (command, input) => pipeThroughShell(command, input, hasEventLoop),
    });
    this.viewer.resize({ columns, rows });
  }

  addTab(open, { at, depth, stepsFor, title, ...config } = {}) {
    const settings = mergeConfig(defaultSettings(BUILT_IN_LENSES), config);
    this.viewer.addTab(createTab({ title, settings }, open), { at, depth, stepsFor });
    return this.run();
  }

  /** Gives the viewer turns, with a frame after each, while it has something to do at once. */
  run(mostTurns = this.mostTurns) {
    const { viewer } = this;
    for (let turn = 0; turn < mostTurns && !viewer.outcome; turn++) {
      viewer.turn();
      if (!viewer.outcome) this.screen = viewer.screen();
      if (viewer.nextTurnIn !== 0) break;
    }
    return this;
  }

  send(keys) {
    const decoder = new KeyDecoder();
    return [...decoder.push(Buffer.from(keys)), ...decoder.flush()];
  }

  /** Each key gets its work done and a frame drawn before the next. */
  press(...chunks) {
    for (const event of chunks.flatMap((keys) => this.send(keys))) {
      this.viewer.receive([event]);
      this.run();
    }
    return this;
  }

  /** Waits for all work that has a bar, promises included. */
  async idle() {
    while (this.viewer.jobs.hasVisibleWork) {
      await new Promise((resolve) => (this.#wake = resolve));
      this.run();
    }
    return this;
  }

  async until(holds) {
    while (!holds(this.run())) await setImmediate();
    return this;
  }

  get path() {
    return displayPath(this.viewer.tab.cursor.keys());
  }

  /** The first pane, as spans. */
  get lines() {
    return paneLines(this.screen.panes[0]);
  }

  /** The rows of the first pane, without the gutter. */
  get rows() {
    return this.lines.map((line) => plainText(line).slice(4).trimEnd());
  }

  get text() {
    return screenLines(this.screen).map(plainText).join('\n');
  }

  get message() {
    return this.viewer.message?.text;
  }

  /** Presses Enter and gives what it picked. */
  pick() {
    const { viewer } = this.press('\r');
    const { node } = viewer.outcome;
    viewer.endSession();
    return programValueOf(node);
  }
}

export function view(value, { columns, rows, hasEventLoop, ...options } = {}) {
  const driver = new Driver({ columns, rows, hasEventLoop });
  return driver.addTab((reader) => ({ root: reader.node(value, ROOT_KEY) }), options);
}

export const ESC = '\x1b';

export const range = (length) => Array.from({ length }, (_, index) => index);

/** Text for a prompt, pasted so that it arrives at once. */
export const pasted = (text) => `\x1b[200~${text}\x1b[201~`;
