// Queries from the shell beside DuckDB, each as a whole process, on about 500 MB.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { devNull } from 'node:os';
import { fileURLToPath } from 'node:url';
import { generate } from './documents/generate.js';
import { compared, ms, Program } from './program.js';
import { SCRY } from './start.js';

const PEERS = fileURLToPath(new URL('query-peers.js', import.meta.url));
const CSV_COLUMNS = 'id,name,email,active,score,address.city,address.zip,manager,created,note';
const PATTERN = '[zy]{4}';
const SHORT_FILE_BYTES = 10e6;
const ROUNDS = 3;
const MEMORY_POLL_MS = 20;

/** What scry is asked, and the same for DuckDB, whose table is `t`. */
const QUESTIONS = {
  filter: [['--where', '$.score > 999.9'], 'select * from t where score > 999.9'],
  group: [['--group', 'name'], 'select name, count(*) c from t group by 1 order by c desc'],
  'sort with a limit': [
    ['--sort', 'score:desc', '--limit', '40'],
    'select * from t order by score desc limit 40',
  ],
  'sum, mean and p95 by group': [
    ['--group', 'name', '--agg', 'score:sum', '--agg', 'score:mean', '--agg', 'score:p95'],
    'select name, count(*), sum(score), avg(score), quantile_cont(score, 0.95) from t group by 1',
  ],
  'a filter on dates': [
    ['--where', '$.created > "2023-11-14T12:00:00Z"'],
    "select * from t where created > '2023-11-14 12:00:00Z'",
  ],
  'exact Stats': [['--lens', 'stats'], 'summarize select * from t'],
  'a full sort': [
    ['--sort', 'email', '--lens', 'jsonl'],
    `copy (select * from t order by email) to '${devNull}' (format json, use_tmp_file false)`,
  ],
};

/** Linux only: elsewhere it is 0. */
function peakMebibytes(pid) {
  try {
    return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

async function run(args, outputPath = devNull) {
  const output = openSync(outputPath, 'w');
  const start = performance.now();
  const env = { PATH: process.env.PATH };
  const child = spawn(process.execPath, args, { stdio: ['ignore', output, 'inherit'], env });
  let mebibytes = 0;
  const poll = () => (mebibytes = Math.max(mebibytes, peakMebibytes(child.pid)));
  const poller = setInterval(poll, MEMORY_POLL_MS);
  const [status] = await once(child, 'exit');
  const time = performance.now() - start;
  clearInterval(poller);
  closeSync(output);
  if (status !== 0) throw new Error(`${args.join(' ')} ended with ${status}`);
  return { time, mebibytes };
}

/** The fastest of a few runs of each. They take turns, so that a busy moment hits them alike. */
async function fastest(...commands) {
  const best = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, command] of commands.entries()) {
      const result = await run(command);
      if (!(best[index]?.time < result.time)) best[index] = result;
    }
  }
  return best;
}

async function csvOf(lines) {
  const path = lines.replace(/\.jsonl$/, '.csv');
  if (existsSync(path)) return path;
  await run([SCRY, lines, '--columns', CSV_COLUMNS, '--lens', 'csv'], `${path}.tmp`);
  renameSync(`${path}.tmp`, path);
  return path;
}

function row(name, ours, peerName, peer) {
  const [, time, ...rest] = compared(name, ours.time, peerName, peer.time);
  return [name, ours.mebibytes ? `${time}, ${Math.round(ours.mebibytes)} MiB` : time, ...rest];
}

async function besideDuckDb(format, file, names) {
  const rows = [];
  for (const name of names) {
    const [flags, sql] = QUESTIONS[name];
    const [ours, theirs] = await fastest([SCRY, file, ...flags], [PEERS, 'duckdb', file, sql]);
    rows.push(row(`${name}, ${format}`, ours, 'DuckDB', theirs));
  }
  return rows;
}

async function besideParsing(file) {
  const loop = await run([PEERS, 'parse', file]);
  const predicate = await run([SCRY, file, '--where', 'Object.values($).includes(999.99)']);
  const filter = await run([SCRY, file, '--eval', '.filter((user) => user.score > 999.9)']);
  return [
    row('a predicate on whole records, JSON Lines', predicate, '`JSON.parse` loop', loop),
    row("`--eval '.filter(…)'`, JSON Lines", filter, '`JSON.parse` loop', loop),
  ];
}

async function inViewer(file) {
  const program = new Program([SCRY, file]);
  await program.until('email');
  // Only the last record matches, and DuckDB's time is that of a whole process too.
  await program.time(`/\x1b[200~${PATTERN}\x1b[201~\r`, '].note');
  const search = { time: performance.now() - program.startedAt };
  await program.time('g#', 'column 1/');
  await program.time('&\x15\x1b[200~$.id > 5000\x1b[201~', '> 5000');
  const firstMatches = await program.time('\r', '$[5001]');
  await program.stop();
  const sql = `select count(*) from t where regexp_matches(note, '${PATTERN}')`;
  const duckDb = await run([PEERS, 'duckdb', file, sql]);
  return [
    row('`/` with no fixed text, JSON Lines', search, 'DuckDB on one field', duckDb),
    ['first rows of a filter in the table', ms(firstMatches), '', ''],
  ];
}

/** The first rows of a CSV file, as they are and with a few that lack their last cell. */
function shortFiles(csv) {
  const start = Buffer.alloc(SHORT_FILE_BYTES);
  const descriptor = openSync(csv, 'r');
  const length = readSync(descriptor, start);
  closeSync(descriptor);
  const rows = start.toString('utf8', 0, length).split('\n').slice(0, -1);
  const cut = (row, index) =>
    index % 10_000 === 99 ? row.slice(0, row.lastIndexOf('Z,') + 1) : row;
  return Object.entries({ clean: rows, ragged: rows.map(cut) }).map(([name, each]) => {
    const path = csv.replace(/\.csv$/, `-${name}.csv`);
    writeFileSync(path, `${each.join('\n')}\n`);
    return path;
  });
}

async function sortedAndWritten(csv) {
  const [clean, ragged] = shortFiles(csv);
  const flags = ['--sort', 'score:desc', '--lens', 'csv'];
  const [fromShell, withRagged] = await fastest([SCRY, clean, ...flags], [SCRY, ragged, ...flags]);
  const saved = `${clean}.saved.csv`;
  rmSync(saved, { force: true });
  const program = new Program([SCRY, clean]);
  await program.until('email');
  await program.time(`#llll^^S\x1b[200~${saved}\x1b[201~\r`, 'Saved ');
  const inTable = { time: performance.now() - program.startedAt };
  await program.stop();
  const peer = 'from the shell, a clean file';
  return [
    row('sorting 10 MB of CSV in the table, and `S`', inTable, peer, fromShell),
    row('the same from the shell, with ragged rows', withRagged, peer, fromShell),
  ];
}

export async function measure(size) {
  const lines = generate('lines', size / 2);
  // The same records take about half the room as CSV.
  const csv = await csvOf(generate('lines', size * 0.9));
  const quick = ['filter', 'group', 'sort with a limit'];
  const typed = ['sum, mean and p95 by group', 'a filter on dates'];
  return [
    ...(await besideDuckDb('JSON Lines', lines, Object.keys(QUESTIONS))),
    ...(await besideDuckDb('a JSON array', generate('records', size / 2), quick)),
    ...(await besideDuckDb('CSV', csv, [...quick, ...typed, 'exact Stats'])),
    ...(await besideParsing(lines)),
    ...(await inViewer(lines)),
    ...(await sortedAndWritten(csv)),
  ];
}
