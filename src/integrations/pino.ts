// A pino transport, such as pino-pretty, writes from a thread of its own, and nothing in the main
// thread tells where to. So scry loads a module in that thread, through V8's inspector.
import type { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';

const THREAD_STREAM = /[\\/]node_modules[\\/]thread-stream[\\/]index\.js$/;
const TRANSPORT_THREAD = /[\\/]thread-stream[\\/]lib[\\/]worker\.js$/;
const MAX_START_MS = 5000;

interface Received {
  readonly params: { readonly sessionId: string; readonly message: string };
}

interface Attached {
  readonly params: { readonly sessionId: string; readonly workerInfo: { readonly url: string } };
}

export function isPinoLoaded(): boolean {
  const { cache } = createRequire(import.meta.url);
  return Object.keys(cache).some((file) => THREAD_STREAM.test(file));
}

/**
 * An expression that queues the loading of `file`, or gives false if the thread is still starting.
 * It cannot load at once: the inspector may have interrupted the thread inside Node's own code.
 */
function loadingCode(file: string, argument: string): string {
  const load = `process.mainModule.require(${JSON.stringify(file)}).start(${JSON.stringify(argument)})`;
  return `!!process.mainModule && !!Promise.resolve().then(() => ${load}).catch(() => {})`;
}

function isLoadQueued(reply: string): boolean {
  const { result } = JSON.parse(reply) as { result?: { result?: { value?: unknown } } };
  return result?.result?.value === true;
}

function connect(): Session {
  const session = new (library('node:inspector').Session)();
  session.connect();
  return session;
}

/**
 * Calls `start(argument)` of the CommonJS module `file` in each transport's thread, and in those that
 * start later. Returns a function that stops that, or `undefined` if the threads cannot be reached.
 */
export function loadInTransports(
  file: string,
  argument: string,
  onTransport: () => void,
): (() => void) | undefined {
  const session = orUndefined(connect);
  if (!session) return undefined;
  const params = { expression: loadingCode(file, argument), silent: true };
  const request = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params });
  const load = (sessionId: string) =>
    session.post('NodeWorker.sendMessageToWorker', { sessionId, message: request });
  let deadline = 0;
  session.on('NodeWorker.attachedToWorker', ({ params: thread }: Attached) => {
    if (!TRANSPORT_THREAD.test(thread.workerInfo.url)) return;
    deadline = performance.now() + MAX_START_MS;
    onTransport();
    load(thread.sessionId);
  });
  session.on('NodeWorker.receivedMessageFromWorker', ({ params: reply }: Received) => {
    if (!isLoadQueued(reply.message) && performance.now() < deadline) load(reply.sessionId);
  });
  let isEnabled = false;
  session.post('NodeWorker.enable', { waitForDebuggerOnStart: false }, (error) => {
    isEnabled = !error;
  });
  if (isEnabled) return () => session.disconnect();
  session.disconnect();
  return undefined;
}
