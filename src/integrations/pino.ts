// A pino transport, such as pino-pretty, writes from a thread of its own, and nothing in the main
// thread tells where to. So scry loads a module in that thread, through V8's inspector.
import type { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';

const THREAD_STREAM = /[\\/]node_modules[\\/]thread-stream[\\/]index\.js$/;
const TRANSPORT_THREAD = /[\\/]thread-stream[\\/]lib[\\/]worker\.js$/;

interface WorkerEvent {
  readonly params: { readonly sessionId: string; readonly workerInfo: { readonly url: string } };
}

export function isPinoLoaded(): boolean {
  const { cache } = createRequire(import.meta.url);
  return Object.keys(cache).some((file) => THREAD_STREAM.test(file));
}

/** The inspector may interrupt the thread anywhere, so the module loads from a timer. */
function loadingCode(file: string, argument: string): string {
  return `void setTimeout(function load() {
    if (!process.mainModule) return void setTimeout(load, 1).unref();
    try {
      process.mainModule.require(${JSON.stringify(file)}).start(${JSON.stringify(argument)});
    } catch {}
  }).unref()`;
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
  session.on(
    'NodeWorker.attachedToWorker',
    ({ params: { sessionId, workerInfo } }: WorkerEvent) => {
      if (!TRANSPORT_THREAD.test(workerInfo.url)) return;
      const params = { expression: loadingCode(file, argument), silent: true };
      const message = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params });
      session.post('NodeWorker.sendMessageToWorker', { sessionId, message });
      onTransport();
    },
  );
  let isEnabled = false;
  session.post('NodeWorker.enable', { waitForDebuggerOnStart: false }, (error) => {
    isEnabled = !error;
  });
  if (isEnabled) return () => session.disconnect();
  session.disconnect();
  return undefined;
}
