// Large tables and logs in the viewer, beside JSON Lines of the same size.
import { generate, generateFile, LAST_WORD } from './documents/generate.js';
import { compared, firstScreen, medians, Program } from './program.js';
import { SCRY } from './start.js';

const LARGE_BYTES = 3e8;
const SMALL_BYTES = 1e4;

const note = (id, isLast) => (isLast ? LAST_WORD : `request ${id} took a while`);

const KINDS = {
  CSV: {
    extension: 'csv',
    start: 'id,name,email,address,note\n',
    item: (id, _random, isLast) =>
      `${id},User ${id},user${id}@example.com,"${id % 900} Main Street, Salem",${note(id, isLast)}`,
  },
  'docker compose log': {
    extension: 'log',
    start: '',
    item: (id, _random, isLast) =>
      `web-${id % 3}  | ${JSON.stringify({ level: 30, time: 1.7e12 + id, pid: 1, email: `user${id}@example.com`, note: note(id, isLast), msg: 'done' })}`,
  },
};

function fileOf({ extension, ...layout }, size) {
  return generateFile('table', extension, { ...layout, between: '\n', end: '\n' }, size);
}

/** The time from the start until a search has found the last record, and the memory by then. */
async function searchToEnd(file) {
  const program = new Program([SCRY, file]);
  await program.until('Indexing');
  await program.time(`/\x1b[200~${LAST_WORD}\x1b[201~\r`, '].note');
  const time = performance.now() - program.startedAt;
  const mebibytes = process.platform === 'linux' ? program.peakMebibytes() : NaN;
  await program.stop();
  return { time, mebibytes };
}

export async function measure() {
  const lines = await searchToEnd(generate('lines', LARGE_BYTES));
  const rows = [];
  for (const [name, kind] of Object.entries(KINDS)) {
    const [large, small] = [LARGE_BYTES, SMALL_BYTES].map((size) => fileOf(kind, size));
    const opening = (file) => () => firstScreen([SCRY, file], 'email');
    const first = await medians(5, { large: opening(large), small: opening(small) });
    const { time, mebibytes } = await searchToEnd(large);
    rows.push(
      compared(`first screen, ${name}, 300 MB`, first.large, '10 kB', first.small),
      compared(`start, index and search, ${name}, 300 MB`, time, 'JSON Lines', lines.time),
      [
        `peak memory after that, ${name}`,
        `${Math.round(mebibytes)} MiB`,
        `JSON Lines ${Math.round(lines.mebibytes)} MiB`,
        `${(mebibytes / lines.mebibytes).toFixed(2)} ×`,
      ],
    );
  }
  return rows;
}
