import { generate, LAST_WORD, SHAPES } from './documents/generate.js';
import { compared, firstScreen, median, medians, ms, Program } from './program.js';
import { SCRY } from './start.js';

const search = (pattern) => `/\x1b[200~${pattern}\x1b[201~\r`;
const row = (name, figure) => [name, figure, '', ''];

/** Moves down and up while `isBusy` holds for the program's latest output. */
async function keysWhile(program, isBusy) {
  const times = [];
  do {
    times.push(await program.time('j', '$[0]'), await program.time('k', ' $ '));
  } while (isBusy(program.output, times.length));
  return times;
}

async function session(file, name) {
  const program = new Program([SCRY, file]);
  await program.until('Indexing');
  // Each of these keys repaints the root's row, whose count ends in + while the index grows.
  const indexing = await keysWhile(program, (output) => /\d\+\)/.test(output));
  const rows = [
    row(`keys while indexing, ${name} (median of ${indexing.length})`, ms(median(indexing))),
  ];

  rows.push(row(`\`G\`, ${name}`, ms(await program.time('G', '$['))));
  await program.time('g', ' $ ');
  rows.push(
    row(`\`/\` to the last record, ${name}`, ms(await program.time(search(LAST_WORD), '].note'))),
  );
  await program.until('1/1 ');
  if (process.platform === 'linux') {
    rows.push(row(`peak memory after both, ${name}`, `${Math.round(program.peakMebibytes())} MiB`));
  }

  await program.time('gE', ' $ ');
  // With no fixed text to look for, this search reads every row, and outlasts the keys.
  await program.time(search('[zq]{3}'), 'Searching');
  const searching = await keysWhile(program, (_, count) => count < 200);
  rows.push(row(`keys while searching, ${name} (median)`, ms(median(searching))));
  await program.time('\x03', 'Cancelled');

  for (const [keys, text] of [
    ['e', 'email'],
    ['5000000j', '$['],
    ['*', 'selected'],
  ]) {
    rows.push(row(`\`${keys}\`, ${name}`, ms(await program.time(keys, text))));
  }
  await program.stop();
  return rows;
}

async function shapeRows() {
  const measure = (shape, size) => () => firstScreen([SCRY, generate(shape, size)], 'scry');
  const shapes = SHAPES.filter((shape) => shape !== 'records');
  const measures = Object.fromEntries(shapes.map((shape) => [shape, measure(shape, 1e8)]));
  const time = await medians(5, { small: measure('records', 1e4), ...measures });
  return shapes.map((shape) =>
    compared(`first screen, ${shape}, 100 MB`, time[shape], '10 kB', time.small),
  );
}

export async function measure(size) {
  return [
    ...(await session(generate('records', size), `${size / 1e9} GB`)),
    ...(await shapeRows()),
  ];
}
