import { setTimeout } from 'node:timers/promises';
import { bundleWithReact } from '../scripts/build/bundles.js';
import { inkSwaps } from '../scripts/build/ink-swaps.js';
import { commandAt } from './baseline.js';
import { generate } from './documents/generate.js';
import { compared, median, medians, ms, Program } from './program.js';
import { SCRY } from './start.js';

const STOCK_BUNDLE = './node_modules/.cache/scry-stock.cjs';

/** The median time of a key that scrolls the whole screen by a row. */
async function scrolling(args, keys) {
  const program = new Program(args);
  await program.until('email');
  await program.time('50j', '$[49]');
  const times = [];
  for (let index = 50; index < 50 + keys; index++) {
    times.push(await program.time('j', `$[${index}]`));
  }
  await program.stop();
  return median(times);
}

async function scrollingOnStockInk(file) {
  const plugins = [inkSwaps({ tuned: false })];
  await bundleWithReact('src/viewer/components/ink-bundle.ts', STOCK_BUNDLE, {
    plugins,
    packageRoot: '../../',
  });
  const code = `const stock = { exports: require('${STOCK_BUNDLE}'), loaded: true };
    require.cache[require.resolve('./dist/ink.cjs')] = stock;
    require('./dist/app.cjs').main(['${file}'], { onShown() {} });`;
  return scrolling(['-e', code], 200);
}

/** The time to open a live value once it has been made, and to jump to its end. */
async function openAndJump(source, lastPath) {
  const code = `const value = ${source}; console.log('made'); require('./dist/index.cjs')(value)`;
  const program = new Program(['-e', code]);
  const madeAt = await program.until('made', '');
  const opening = (await program.until('scry')) - madeAt;
  const jump = await program.time('G', lastPath);
  await program.stop();
  return opening + jump;
}

async function idleCost() {
  const program = new Program(['-e', "require('./dist/index.cjs').sync([1])"]);
  await program.until('scry');
  await setTimeout(1500);
  const before = program.cpuMilliseconds();
  await setTimeout(3000);
  const perSecond = (program.cpuMilliseconds() - before) / 3;
  await program.stop();
  return ['`scry.sync` idle, processor time a second', ms(perSecond), '', ''];
}

async function againstCommit(commit, file) {
  const earlier = commandAt(commit);
  const time = await medians(7, {
    now: () => scrolling([SCRY, file], 500),
    earlier: () => scrolling([earlier, file], 500),
  });
  return compared('key to frame, scrolling', time.now, commit, time.earlier);
}

export async function measure(_size, commit) {
  const file = generate('records', 1e6);
  const tuned = await scrolling([SCRY, file], 500);
  const stock = await scrollingOnStockInk(file);

  const map = (size) => `new Map(Array.from({ length: ${size} }, (_, key) => [key, key]))`;
  const time = await medians(5, {
    smallArray: () => openAndJump('new Array(100).fill(1)', '$[99]'),
    largeArray: () => openAndJump('new Array(1e7).fill(1)', '$[9999999]'),
    smallMap: () => openAndJump(map(100), '(99)'),
    largeMap: () => openAndJump(map(1e6), '(999999)'),
  });
  return [
    compared('key to frame, scrolling', tuned, 'stock Ink', stock),
    ...(commit ? [await againstCommit(commit, file)] : []),
    compared('open and `G`, array of 10 million', time.largeArray, 'of 100:', time.smallArray),
    compared('open and `G`, Map of 1 million', time.largeMap, 'of 100:', time.smallMap),
    ...(process.platform === 'linux' ? [await idleCost()] : []),
  ];
}
