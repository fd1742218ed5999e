// Draws the manual's pictures: runs each scene on a pty, presses its keys, and saves the screen.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { drawScreen } from './screen.js';
import { DARK, LIGHT, screenToSvg } from './svg.js';

const SCRY = [resolve('bin/scry.cjs'), '--no-config'];

/** Each step is keys, and a pattern that the screen matches once they have been handled. */
const SCENES = {
  tree: {
    args: [...SCRY, '--demo'],
    size: { cols: 104, rows: 20 },
    steps: [
      ['', /planets/],
      [':.account\rl', /#pin/],
      [':.planets\r\\', /Pretty/],
      ['>>>>', /Saturn/],
    ],
  },
  table: {
    args: [...SCRY, 'bank.csv'],
    size: { cols: 104, rows: 8 },
    steps: [
      ['', /payee/],
      ['#', /column 1\/4/],
      ['L+\r', /sum of amount/],
      ['h%', /salary +3 +8700/],
    ],
  },
  pause: {
    args: ['checkout.js'],
    size: { cols: 120, rows: 15 },
    steps: [
      ['', /→ +4 /],
      ['7b', /→ +7 /],
      [';', /sum: 10[^]*q resume/],
      [';', /item: .*"pot"[^]*q resume/],
    ],
  },
  heap: {
    args: [...SCRY, 'app.heapsnapshot'],
    size: { cols: 104, rows: 14 },
    steps: [
      ['', /leak\.js › sessions/],
      ['jjR', /retainers: \(1\)[^]*token 5/],
    ],
  },
};

/** A project with the examples in it, so that the screen names files by short relative paths. */
function makeProject() {
  const folder = mkdtempSync(join(tmpdir(), 'scry-pictures-'));
  for (const name of ['bank.csv', 'checkout.js', 'leak.js']) {
    cpSync(join('examples', name), join(folder, name));
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/scry'));
  // With --predictable, one version of Node counts the same objects in every run.
  execFileSync(process.execPath, ['--predictable', 'leak.js'], { cwd: folder, env: {} });
  return folder;
}

const project = makeProject();
try {
  for (const [name, scene] of Object.entries(SCENES)) {
    await drawScreen(scene, project, (screen) => {
      writeFileSync(`docs/pictures/${name}-dark.svg`, screenToSvg(screen, DARK));
      writeFileSync(`docs/pictures/${name}-light.svg`, screenToSvg(screen, LIGHT));
    });
  }
} finally {
  rmSync(project, { recursive: true });
}
