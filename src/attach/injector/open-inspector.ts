// Checking a process, and finding or opening its inspector.
import { get } from 'node:http';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '#core/errors.js';
import { currentPlatform } from '../processes/index.js';
import type { ListeningPort, ProcessFacts } from '../processes/platform.js';
import { HOST_HEADER, type Endpoint } from './inspector-client.js';
import { inspectorFlags, isLoopback, type InspectorFlags } from './inspector-flags.js';

/** How long a new process may take to install its signal handler. */
const STARTING_MS = 1000;
/** How long to wait for the default port. Another scry holds it only briefly. */
const PORT_TIMEOUT_MS = 500;
/** After this, a process that is not blocked has opened its inspector, if it ever will. */
const ANSWER_MS = 1000;
const HTTP_TIMEOUT_MS = 2000;
const EAGER_POLL_MS = 3;
const IDLE_POLL_MS = 250;
const MAX_REPLY_LENGTH = 1 << 16;

const LOOPBACK_OF_WILDCARD: Partial<Record<string, string>> = {
  '0.0.0.0': '127.0.0.1',
  '::': '::1',
};

function checkProcess(pid: number): ProcessFacts {
  const facts = currentPlatform().examine(pid);
  if (!facts || facts.state === 'ended') throw new InputError(`there is no process ${pid}`);
  const refuse = (reason: string) => new InputError(`process ${pid} ${reason}`);
  if (!facts.isOwn) throw refuse('belongs to another user: run scry as that user');
  if (facts.isNode === undefined) {
    throw refuse(
      'cannot be examined, so it gets no signal: the system hides its executable and ports, as it does after setuid or setcap. Start the program with scry --run, or call scry.here() in it',
    );
  }
  if (!facts.isNode) throw refuse('is not Node');
  if (facts.state === 'stopped') {
    throw refuse(`is stopped: let it go on (fg, or kill -CONT ${pid})`);
  }
  if (facts.isContained) throw refuse('is in a container: run scry inside it');
  return facts;
}

async function until(holds: () => boolean, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (!holds()) {
    if (performance.now() > deadline) return false;
    await sleep(20);
  }
  return true;
}

/** The path of the inspector's socket, if an inspector is what listens there. */
function socketPath(host: string, port: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(HTTP_TIMEOUT_MS);
    const options = { host, port, path: '/json/list', headers: HOST_HEADER, agent: false, signal };
    const request = get(options, (response) => {
      let body = '';
      response.on('data', (chunk: Buffer) => {
        body += chunk.toString();
        if (body.length > MAX_REPLY_LENGTH) request.destroy();
      });
      // Take only the id, so that the reply cannot redirect scry to another host.
      response.on('close', () => resolve(/"ws:\/\/[^/"]*(\/[\da-f-]{36})"/.exec(body)?.[1]));
    });
    request.on('error', () => resolve(undefined));
  });
}

/** A link-local IPv6 address can only be reached with the name of its interface. */
function withInterface(host: string): string {
  if (!host.startsWith('fe80:')) return host;
  const interfaces = Object.entries(networkInterfaces());
  const [name] = interfaces.find(([, all]) => all?.some(({ address }) => address === host)) ?? [];
  return name === undefined ? host : `${host}%${name}`;
}

async function inspectorAmong(
  ports: readonly ListeningPort[],
  isOurs: boolean,
): Promise<Endpoint | undefined> {
  const asked = ports.map(async ({ host: bound, port }) => {
    const host = LOOPBACK_OF_WILDCARD[bound] ?? withInterface(bound);
    // A port that the signal has opened must be reached wherever it is, to close it again.
    const path = isOurs || isLoopback(host) ? await socketPath(host, port) : undefined;
    if (path === undefined) throw new Error('no inspector');
    return { host, port, path, isOurs, publicHost: isLoopback(bound) ? undefined : bound };
  });
  return Promise.any(asked).catch(() => undefined);
}

const listPorts = (pid: number) => currentPlatform().listeningPorts(pid);
const ownAmong = (ports: readonly ListeningPort[]) => ports.filter(({ isOwn }) => isOwn);

function isTakenByAnother(ports: readonly ListeningPort[], wanted: number): boolean {
  const others = ports.filter(({ port, isOwn }) => port === wanted && !isOwn);
  return others.some(({ host }) => isLoopback(host) || host in LOOPBACK_OF_WILDCARD);
}

async function refuseUnsafeSignal(pid: number, flags: InspectorFlags): Promise<void> {
  if (flags.blockingFlag) {
    throw new InputError(`process ${pid} runs with ${flags.blockingFlag}, which keeps scry out`);
  }
  if (flags.publicHost) {
    throw new InputError(
      `process ${pid} would open its inspector on ${flags.publicHost}, where anyone could run code in it`,
    );
  }
  let catchesSignal: boolean | undefined;
  await until(() => (catchesSignal = checkProcess(pid).catchesSignal) !== false, STARTING_MS);
  if (catchesSignal === undefined) {
    throw new InputError(
      `this system does not tell whether process ${pid} catches SIGUSR1, which would otherwise kill it: start the program with --inspect`,
    );
  }
  if (!catchesSignal) {
    throw new InputError(
      `process ${pid} does not catch SIGUSR1, so its inspector cannot be opened`,
    );
  }
}

function signal(pid: number): void {
  try {
    if (process.platform !== 'win32') process.kill(pid, 'SIGUSR1');
    else (process as unknown as { _debugProcess(pid: number): void })._debugProcess(pid);
  } catch (error) {
    throw new InputError(`process ${pid} cannot be signalled: ${messageOf(error)}`);
  }
}

/** Why the signal has not opened the inspector, if that is known. */
function whyNotOpened(pid: number, { port }: InspectorFlags): string | undefined {
  checkProcess(pid);
  if (isTakenByAnother(listPorts(pid), port)) {
    return `cannot open its inspector, since another process has port ${port}: free that, or start the program with another --inspect-port`;
  }
  if (!currentPlatform().isIdle(pid)) return undefined;
  return 'did not open its inspector: it probably has a SIGUSR1 listener of its own';
}

/** A process that is blocked in a system call opens its port when that returns, however late. */
async function awaitNewPort(
  pid: number,
  flags: InspectorFlags,
  before: readonly ListeningPort[],
): Promise<Endpoint> {
  const signalledAt = performance.now();
  const seen = new Set(before.map(({ port }) => port));
  let untried = before;
  for (;;) {
    const isLate = performance.now() - signalledAt > ANSWER_MS;
    // Checked before listing the ports, so that a port that opens just now is still found.
    const reason = isLate ? whyNotOpened(pid, flags) : undefined;
    await sleep(isLate ? IDLE_POLL_MS : EAGER_POLL_MS);
    const fresh = ownAmong(listPorts(pid)).filter(({ port }) => !seen.has(port));
    for (const { port } of fresh) seen.add(port);
    const opened = await inspectorAmong(fresh, true);
    if (opened) return opened;
    if (!isLate) continue;

    // The program may have opened the inspector itself. Its other ports are tried only as a last
    // resort.
    const open = await inspectorAmong(untried, false);
    if (open) return open;
    untried = [];
    if (reason) throw new InputError(`process ${pid} ${reason}`);
  }
}

/** Sends SIGUSR1 only if the inspector is closed and the process is known to handle the signal. */
export async function openInspector(pid: number): Promise<Endpoint> {
  const flags = inspectorFlags(checkProcess(pid));
  const isAnyPort = flags.isOpenFromStart && flags.port === 0;
  const ports = listPorts(pid);
  const likely = ownAmong(ports).filter(({ port }) => isAnyPort || port === flags.port);
  // One at a time: an inspector opened by a flag has the oldest port, so others get no request.
  for (const candidate of likely) {
    const open = await inspectorAmong([candidate], false);
    if (open) return open;
  }

  await refuseUnsafeSignal(pid, flags);
  if (isTakenByAnother(ports, flags.port)) {
    await until(() => !isTakenByAnother(listPorts(pid), flags.port), PORT_TIMEOUT_MS);
  }
  signal(pid);
  return awaitNewPort(pid, flags, ownAmong(ports));
}
