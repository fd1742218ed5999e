// Interrupts the main thread through the inspector, which V8 answers even inside a loop.
import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';
import { PENDING, READY, STOPPED, type TickerData } from './tick-protocol.js';

const INTERVAL_MS = 20;

const { state, expression } = workerData as TickerData;

const timer = setInterval(() => {
  const before = Atomics.compareExchange(state, 0, READY, PENDING);
  if (before === STOPPED) clearInterval(timer);
  if (before !== READY) return;
  // While a session is connected, Node neither resumes from a pause nor exits quietly.
  const session = new Session();
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression, silent: true, disableBreaks: true });
  session.disconnect();
}, INTERVAL_MS);
