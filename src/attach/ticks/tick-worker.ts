// Interrupts the main thread through the inspector, which V8 answers even inside a loop.
import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';
import {
  IS_RESTING,
  PENDING,
  READY,
  STOPPED,
  TICK,
  WANTS_PAUSE,
  type TickerData,
} from './tick-protocol.js';

const INTERVAL_MS = 20;
const MAX_PAUSE_WAIT_MS = 2000;

const { state, expression } = workerData as TickerData;

/** While a session is connected, Node neither resumes from a pause nor exits quietly. */
function withSession(work: (session: Session) => void): void {
  const session = new Session();
  session.connectToMainThread();
  work(session);
  session.disconnect();
}

function pause(session: Session): void {
  session.post('Debugger.enable');
  session.post('Debugger.pause');
  // With this session connected, V8 also pauses in the code that a step skips.
  Atomics.wait(state, WANTS_PAUSE, 1, MAX_PAUSE_WAIT_MS);
}

const timer = setInterval(() => {
  if (Atomics.load(state, TICK) === STOPPED) return clearInterval(timer);
  if (Atomics.load(state, WANTS_PAUSE) === 1) return withSession(pause);
  if (Atomics.load(state, IS_RESTING) === 1) return;
  if (Atomics.compareExchange(state, TICK, READY, PENDING) !== READY) return;
  const parameters = { expression, silent: true, disableBreaks: true };
  withSession((session) => session.post('Runtime.evaluate', parameters));
}, INTERVAL_MS);
