// Programs to attach to. Each is started here, with its inspector on a free port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { currentPlatform } from '#attach/processes/index.js';
import { BIN, cleanEnv, folderWith } from '../support/terminal.js';

export const eventually = (read) => expect.poll(read, { timeout: 25_000, interval: 20 });

export class Child {
  stdout = '';
  stderr = '';

  constructor(command, args, { cwd = folderWith(), env = {}, uid = undefined } = {}) {
    this.cwd = cwd;
    // In a session of its own, it cannot find the terminal of whoever runs the tests.
    this.process = spawn(command, args, { cwd, env: cleanEnv(cwd, env), detached: true, uid });
    this.pid = String(this.process.pid);
    this.process.stdout.on('data', (chunk) => (this.stdout += chunk));
    this.process.stderr.on('data', (chunk) => (this.stderr += chunk));
    this.ended = once(this.process, 'close').then(([status, signal]) => ({
      status: status ?? signal,
      stdout: this.stdout,
      stderr: this.stderr,
    }));
    onTestFinished(() => void this.process.kill('SIGKILL'));
  }

  async says(text) {
    await eventually(() => this.stdout + this.stderr).toContain(text);
    return this;
  }

  get ports() {
    const ports = currentPlatform().listeningPorts(this.process.pid);
    return ports.filter(({ isOwn }) => isOwn).map(({ port }) => port);
  }

  /** Asks the server that `SERVING` starts. */
  async get(path) {
    const response = await fetch(`http://127.0.0.1:${/ready (\d+)/.exec(this.stdout)[1]}${path}`);
    return response.text();
  }
}

export const startScry = (args, cwd?, node = process.execPath) =>
  new Child(node, [BIN, ...args], { cwd });

export const scry = (args, cwd?, node?) => startScry(args, cwd, node).ended;

/** Runs the first of the files, and waits until it says `ready`. */
export function startProgram(files, { node = process.execPath, flags = [], env = {} } = {}) {
  const args = ['--inspect-port=0', ...flags, Object.keys(files)[0]];
  return new Child(node, args, { cwd: folderWith(files), env }).says('ready');
}

/** What `--eval` gives in the program. */
export async function evaluateIn(program, expression, ...flags) {
  const result = await scry(['--attach', program.pid, '--eval', expression, ...flags], program.cwd);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  return JSON.parse(result.stdout);
}

const SERVING = `
server.listen(0, '127.0.0.1', () => console.log('ready', server.address().port));
`;

/** Line 9 has `price`. The server exports nothing. */
const shop = (imports) => `${imports}
class Order { #secret; constructor(id) { this.id = id; this.#secret = 'hidden-' + id; } }
const orders = new Map([['a', new Order('a')]]);
let served = 0;
const server = createServer((request, response) => {
  const id = request.url.slice(1);
  let price = id.length * rate();
  orders.set(id, new Order(id));
  response.end(String(price) + ' ' + ++served);
});
setInterval(function sweep() {}, 60_000);

${SERVING}`;

export const SHOPS = {
  CommonJS: {
    'shop.cjs': shop(`const { createServer } = require('http'), { rate } = require('./rate.cjs');`),
    'rate.cjs': 'let current = 10; exports.rate = () => current;',
  },
  ESM: {
    'shop.mjs': shop(`import { createServer } from 'http'; import { rate } from './rate.mjs';`),
    'rate.mjs': 'let current = 10; export const rate = () => current;',
  },
};

/** Line 11 has `price`, and is line 5 or less once compiled. */
export const TYPED_SHOP = `import { createServer } from 'node:http';

interface Order {
  id: string;
}
enum Rate { Usual = 10 }
const orders: Order[] = [];
const server = createServer((request, response) => {
  const order: Order = { id: request.url!.slice(1) };
  const price: number = order.id.length * Rate.Usual;
  response.end(String(price) + ' ' + orders.push(order));
});
${SERVING}`;
