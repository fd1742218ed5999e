// `--attach PID`, on the command's side, which lends the agent its terminal and standard streams.
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { openChannel, type Channel } from '#terminal/remote/channel.js';
import { InputError } from '#core/errors.js';
import type { Device } from '#terminal/device.js';
import { escapeLines } from '#core/text/escape.js';
import { harmlessText } from '../harmless-text.js';
import type { Report, Request } from '../request.js';
import { runInjector } from './injector.js';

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
