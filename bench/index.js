// npm run bench [-- start keys files index] [--size=5e9] [--against=COMMIT]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { fillCache } from './start.js';

const PARTS = {
  start: './start.js',
  keys: './keys.js',
  values: './values.js',
  files: './large-file.js',
  index: './documents/index.js',
  records: './records.js',
  logs: './logs.js',
  formats: './formats.js',
  query: './query.js',
  attach: './attach.js',
  step: './step.js',
  heap: './heap.js',
};

const { values, positionals } = parseArgs({
  options: { size: { type: 'string', default: '1e9' }, against: { type: 'string' } },
  allowPositionals: true,
});

const print = (cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, ${process.platform}\n`,
);
await fillCache();
print(['what', 'scry', 'baseline', 'ratio']);
print(['---', '---', '---', '---']);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (!(name in PARTS)) throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}`);
  const { measure } = await import(PARTS[name]);
  for (const row of await measure(Number(values.size), values.against)) print(row);
}
