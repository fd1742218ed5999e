// Queries on the same requests, written as JSON Lines and as three kinds of log.
import { generateFile } from './documents/generate.js';
import { compared, medians } from './program.js';
import { SCRY, wholeRun } from './start.js';

const REQUEST_COUNT = 1_500_000;
const STATUSES = [200, 200, 200, 200, 200, 200, 304, 404];
const AGENTS = ['curl/8.5.0', 'Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/126.0'];

function request(id, random) {
  return {
    time: new Date(1.7e12 + id * 20).toISOString(),
    level: 'info',
    address: `10.0.${random(256)}.${random(256)}`,
    method: random(5) ? 'GET' : 'POST',
    url: `/api/users/${random(1e6)}/orders`,
    status: random(1000) ? STATUSES[random(STATUSES.length)] : 500,
    bytes: random(1e6),
    agent: AGENTS[random(AGENTS.length)],
  };
}

function pair([name, value]) {
  return `${name}=${String(value).includes(' ') ? JSON.stringify(value) : value}`;
}

function accessLine({ time, address, method, url, status, bytes, agent }) {
  const stamp = `${time.slice(8, 10)}/Nov/2023:${time.slice(11, 19)} +0000`;
  return `${address} - - [${stamp}] "${method} ${url} HTTP/1.1" ${status} ${bytes} "-" "${agent}"`;
}

const BASELINE = 'JSON Lines';
const KINDS = {
  [BASELINE]: (record) => JSON.stringify(record),
  'JSON behind a prefix': (record, id) => `web-${id % 3}  | ${JSON.stringify(record)}`,
  logfmt: (record) => Object.entries(record).map(pair).join(' '),
  'access lines': accessLine,
};
const QUERIES = {
  filter: ['--where=$.status >= 500'],
  group: ['--group=status'],
  'sort with a limit': ['--sort=bytes:desc', '--limit=10'],
};

function fileOf(kind) {
  const item = (id, random) => KINDS[kind](request(id, random), id);
  const layout = { start: '', item, between: '\n', end: '\n', count: REQUEST_COUNT };
  return generateFile(kind.replaceAll(' ', '-'), 'log', layout, Infinity);
}

export async function measure() {
  const rows = [];
  for (const [query, flags] of Object.entries(QUERIES)) {
    const runs = Object.keys(KINDS).map((kind) => {
      const file = fileOf(kind);
      return [kind, () => wholeRun([SCRY, file, '--print', ...flags])];
    });
    const { [BASELINE]: baseline, ...logs } = await medians(5, Object.fromEntries(runs));
    for (const [kind, time] of Object.entries(logs)) {
      rows.push(compared(`${query}, ${kind}`, time, BASELINE, baseline));
    }
  }
  const files = [BASELINE, 'JSON behind a prefix'].map(fileOf);
  const grouping = (...flags) => wholeRun([SCRY, ...files, '--print', '--group=status', ...flags]);
  const [merged, apart] = [await grouping('--merge'), await grouping()];
  return [...rows, compared('merge two of them, and group', merged, 'each by itself', apart)];
}
