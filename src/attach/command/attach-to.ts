// `--attach PID`, on the command's side, which lends the agent its terminal and standard streams.
import { spawn } from 'node:child_process';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { openChannel, type Channel } from '#terminal/remote/channel.js';
import { InputError } from '#core/errors.js';
import type { Device } from '#terminal/device.js';
import { escapeLines } from '#core/text/escape.js';
import { harmlessText } from '../harmless-text.js';
import { type Report, type Request, type AttachRequest } from '../request.js';
import { packageFile } from '#core/runtime/package-files.js';

const NOTICE_DELAY_MS = 3000;
const TIMEOUT_MS = 15_000;
/** The injector may end a moment before the program's connection is noticed. */
const GRACE_MS = 200;

type End = Extract<Report, { kind: 'end' }>;

/** Validates a message, since the program is not trusted. */
function asReport(body: unknown): Report | undefined {
  const { kind, text, status, failure } = Object(body) as Record<string, unknown>;
  if (kind === 'output' || kind === 'warning') {
    return typeof text === 'string' ? { kind, text } : undefined;
  }
  if (kind !== 'end') return undefined;
  const known = status === 0 || status === 130 ? status : 1;
  return { kind, status: known, failure: typeof failure === 'string' ? failure : undefined };
}

function warn(text: string): Promise<unknown> {
  return new Promise((resolve) => process.stderr.write(`scry: ${escapeLines(text)}\n`, resolve));
}

/** Resolves when the injector exits: to its error message, or to `''`. */
function runInjector(pid: number, request: AttachRequest): Promise<string> {
  // These would preload the user's modules, slow the start, or send loopback through a proxy.
  const unset = { NODE_OPTIONS: '', NODE_EXTRA_CA_CERTS: '', NODE_USE_ENV_PROXY: '' };
  const args = [packageFile('dist/injector.cjs'), String(pid), JSON.stringify(request)];
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...unset },
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  const failed = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(`cannot start a process: ${message}`));
  });
  return Promise.race([failed, readText(child.stdout)]);
}

async function untilConnected(pid: number, request: Request, channel: Channel): Promise<void> {
  const failed = runInjector(pid, { ...request, address: channel.address }).then(
    async (reason) => reason || sleep(GRACE_MS, `process ${pid} ended while scry was attaching`),
  );
  const timedOut = sleep(
    TIMEOUT_MS,
    `process ${pid} does not answer: it may be blocked, as by execSync, or have a SIGUSR1 listener of its own`,
  );
  const notice = setTimeout(() => {
    if (isatty(2)) void warn(`waiting for process ${pid} to answer (Ctrl+C gives up)`);
  }, NOTICE_DELAY_MS);
  const reason = await Promise.race([channel.connected, failed, timedOut]);
  clearTimeout(notice);
  if (typeof reason === 'string') throw new InputError(reason);
}

/** Returns the exit status. */
export async function attachTo(
  pid: number,
  request: Request,
  device: Device | undefined,
  print: (pieces: Iterable<string>) => Promise<void>,
): Promise<number> {
  if (pid === process.pid) throw new InputError(`process ${pid} is this scry`);
  let end: End | undefined;
  const channel = await openChannel(device, (body) => {
    const report = asReport(body);
    if (!report) return undefined;
    if (report.kind === 'end') return (end = report);
    if (report.kind === 'warning') return warn(report.text);
    return print([request.destination.isTerminal ? harmlessText(report.text) : report.text]);
  });
  try {
    await untilConnected(pid, request, channel);
    const closeReason = await channel.ended;
    if (end?.failure !== undefined) throw new InputError(end.failure);
    if (end || closeReason === 'left') return end?.status ?? 0;
  } finally {
    channel.close();
  }

  const isAnswerMissing = !request.hasViewer && request.probes.length === 0;
  if (isAnswerMissing) throw new InputError(`process ${pid} has ended before its answer was whole`);
  await warn(`process ${pid} has ended`);
  return 0;
}
