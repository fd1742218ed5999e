import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { bundle } from '../../scripts/build/bundles.js';
import { generate, LAST_WORD, SHAPES } from './generate.js';

const SHAPE_SIZE = 1e8;
const ROUNDS = 3;

/** The file layer by itself. It lies two folders down, unlike the bundles in dist/. */
async function loadDocuments() {
  const outfile = resolve('node_modules/.cache/scry-documents.cjs');
  await bundle('src/sources/files/index.ts', outfile, { define: { PACKAGE_ROOT: '"../../"' } });
  return createRequire(import.meta.url)(outfile);
}

/** The best of a few runs, in seconds, since whatever else the machine does only adds time. */
async function fastest(work, rounds = ROUNDS) {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work(round);
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

function readPlainly(path) {
  const fd = openSync(path, 'r');
  const buffer = Buffer.allocUnsafe(2 ** 20);
  while (readSync(fd, buffer) > 0);
  closeSync(fd);
}

function run(task) {
  let step = task.next();
  while (!step.done) step = task.next();
  return step.value;
}

/** Follows `seek` down to the last record's word, as the viewer's search does. */
function seekLastWord(root, ignoreCase) {
  let node = root;
  while (node.children) {
    node = node.children.at(run(node.children.seek({ texts: [LAST_WORD], ignoreCase }, 0, 1)));
  }
  if (node.text() !== LAST_WORD) throw new Error(`The search ended at: ${node.text(100)}`);
}

async function indexed(openDocument, path) {
  const source = await openDocument(path, {});
  await source.settled();
  if (source.fault) throw new Error(source.fault);
  return source;
}

const rate = (path, seconds) => `${Math.round(statSync(path).size / seconds / 1e6)} MB/s`;
const duration = (seconds) => `${Math.round(seconds * 1000)} ms`;
const times = (ratio) => `${ratio.toFixed(1)} ×`;

function parseSeconds(path) {
  const text = readFileSync(path, 'utf8');
  const parseLines = () =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  return fastest(path.endsWith('.jsonl') ? parseLines : () => JSON.parse(text), 2);
}

/** The index is timed from opening the file to its end, the worker's start included. */
async function indexRow(openDocument, name, path, baselinePath, baselineSeconds) {
  const seconds = await fastest(async () => (await indexed(openDocument, path)).close());
  const ratio = statSync(path).size / seconds / (statSync(baselinePath).size / baselineSeconds);
  const baseline = `JSON.parse ${rate(baselinePath, baselineSeconds)}`;
  return [`index, ${name}`, rate(path, seconds), baseline, times(ratio)];
}

async function searchRows(openDocument, name, path) {
  const readSeconds = await fastest(() => readPlainly(path));
  const rows = [];
  for (const ignoreCase of [false, true]) {
    // A source remembers where it has looked, so each round has its own.
    const sources = [];
    while (sources.length < ROUNDS) sources.push(await indexed(openDocument, path));
    const seconds = await fastest((round) => seekLastWord(sources[round].root, ignoreCase));
    for (const source of sources) source.close();
    rows.push([
      `search to the last record${ignoreCase ? ', any case' : ''}, ${name}`,
      duration(seconds),
      `plain read ${duration(readSeconds)}`,
      times(seconds / readSeconds),
    ]);
  }
  return rows;
}

/** Rows of `[name, figure, baseline, ratio]` for indexing and searching. */
export async function measure(largeSize = 1e9) {
  const { openDocument } = await loadDocuments();
  const large = generate('records', largeSize);
  const largeName = `records, ${largeSize / 1e9} GB`;
  const rows = [];
  for (const shape of SHAPES) {
    const path = generate(shape, SHAPE_SIZE);
    const seconds = await parseSeconds(path);
    if (shape === 'records') {
      rows.push(await indexRow(openDocument, largeName, large, path, seconds));
    }
    rows.push(await indexRow(openDocument, `${shape}, 100 MB`, path, path, seconds));
  }
  rows.push(...(await searchRows(openDocument, largeName, large)));
  rows.push(...(await searchRows(openDocument, 'nested, 100 MB', generate('nested', SHAPE_SIZE))));
  return rows;
}
