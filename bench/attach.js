// An Express server under load on loopback, with and without scry attached to it.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { compared, median, medians, ms, Program } from './program.js';

const BIN = fileURLToPath(new URL('../bin/scry.cjs', import.meta.url));
const SERVER = fileURLToPath(new URL('attach-server.cjs', import.meta.url));
const PROBED_LINE = 'attach-server.cjs:26';
const CONNECTIONS = 8;
const LOAD_MS = 1500;
const ROUNDS = 5;
const ATTACHES = 100;
const FIRST_SCREEN = 'node_modules';

/** Opens the Map of 100,000 sessions, pages, searches, evaluates, and opens a lens and libraries. */
const BROWSING = [
  ':.modules["attach-server.cjs"].sessions\r',
  ...'l    G',
  '/user-99999\r',
  'csessions.size\r',
  ':.sockets\r',
  ...'ljl@',
  ':.node_modules\r',
  ...'ljljlF',
];

async function startServer() {
  const execArgv = ['--inspect-port=0', '--expose-gc'];
  const options = { execArgv, env: {}, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] };
  const child = fork(SERVER, { ...options, cwd: fileURLToPath(new URL('.', import.meta.url)) });
  const [port] = await once(child, 'message');
  async function ask(question) {
    child.send(question);
    return (await once(child, 'message'))[0];
  }
  return { child, pid: String(child.pid), port, ask };
}

/** Sends requests for as long as `work` takes. Gives how many were answered a second. */
async function underLoad({ port }, work) {
  const agent = new Agent({ keepAlive: true });
  const options = { host: '127.0.0.1', port, path: '/sessions/7', agent };
  const request = () =>
    new Promise((resolve, reject) => {
      get(options, (response) => response.resume().on('end', resolve)).on('error', reject);
    });
  let isOver = false;
  let answered = 0;
  const startedAt = performance.now();
  const clients = Array.from({ length: CONNECTIONS }, async () => {
    for (; !isOver; answered++) await request();
  });
  await work().finally(() => (isOver = true));
  await Promise.all(clients);
  agent.destroy();
  return (answered * 1000) / (performance.now() - startedAt);
}

async function attached(server, flags, shown, work) {
  const viewer = new Program([BIN, '--attach', server.pid, ...flags]);
  const time = (await viewer.until(shown)) - viewer.startedAt;
  try {
    return await work(viewer, time);
  } finally {
    await viewer.stop();
  }
}

async function throughputRows(server) {
  const rate = () => underLoad(server, () => sleep(LOAD_MS));
  await rate();
  const rates = await medians(ROUNDS, {
    alone: rate,
    idle: () => attached(server, [], FIRST_SCREEN, rate),
  });
  const probed = await attached(server, ['--probe', PROBED_LINE], 'waiting', rate);
  const row = (name, value) => [
    name,
    `${Math.round(value)}/s`,
    `alone ${Math.round(rates.alone)}/s`,
    `${(value / rates.alone).toFixed(2)} ×`,
  ];
  return [
    row('Express requests, attached and idle', rates.idle),
    row('Express requests, each through a probe', probed),
  ];
}

/** The first attach loads scry into the server, so each round has a new one. */
async function firstAttach() {
  const server = await startServer();
  const result = {};
  async function browse(viewer, time) {
    Object.assign(result, { time, attachStall: await server.ask('stall') });
    for (const keys of BROWSING) {
      viewer.child.write(keys);
      await sleep(keys.length > 1 ? 300 : 50);
    }
    result.browsingStall = await server.ask('stall');
  }
  await underLoad(server, async () => {
    await sleep(LOAD_MS / 3);
    await server.ask('stall');
    await sleep(LOAD_MS / 2);
    result.ownStall = await server.ask('stall');
    await attached(server, [], FIRST_SCREEN, browse);
  }).finally(() => server.child.kill());
  return result;
}

async function stallRows() {
  const runs = [await firstAttach(), await firstAttach(), await firstAttach()];
  const of = (name) => median(runs.map((run) => run[name]));
  return [
    ['Attach to first screen, under load', ms(of('time')), '', ''],
    compared('Longest stall while attaching', of('attachStall'), 'alone', of('ownStall')),
    compared('Longest stall while browsing', of('browsingStall'), 'alone', of('ownStall')),
  ];
}

async function memoryRows(server) {
  const args = [BIN, '--attach', server.pid, '--eval', 'sessions.size'];
  const before = await server.ask('memory');
  for (let count = 0; count < ATTACHES; count++) {
    await promisify(execFile)(process.execPath, args, { env: {} });
  }
  const after = await server.ask('memory');
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
  return Object.entries({ heapUsed: 'Heap', rss: 'Resident memory' }).map(([key, name]) => [
    `${name} after ${ATTACHES} more attaches`,
    megabytes(after[key]),
    `before ${megabytes(before[key])}`,
    `${(after[key] / before[key]).toFixed(2)} ×`,
  ]);
}

export async function measure() {
  const stalls = await stallRows();
  const server = await startServer();
  try {
    return [...stalls, ...(await throughputRows(server)), ...(await memoryRows(server))];
  } finally {
    server.child.kill();
  }
}
