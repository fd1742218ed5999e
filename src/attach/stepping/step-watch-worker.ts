// During a step, this worker interrupts the main thread through the inspector: to have it read the
// keys, and to pause it if the user asks for that.
import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';
import {
  IDLE,
  PAUSE_WANTED,
  POLL_INTERVAL_MS,
  POLLS,
  RUNNING,
  STATE,
  type WatchData,
} from './watch-protocol.js';

const MAX_PAUSE_WAIT_MS = 2000;

const { shared, poll } = workerData as WatchData;

/** Node keeps a program from ending, and from leaving a pause, while such a session is connected. */
function withSession(work: (session: Session) => void): void {
  const session = new Session();
  session.connectToMainThread();
  work(session);
  session.disconnect();
}

function pause(session: Session): void {
  session.post('Debugger.enable');
  session.post('Debugger.pause');
  // With this session connected, V8 also pauses in the code that the step skips.
  Atomics.wait(shared, STATE, PAUSE_WANTED, MAX_PAUSE_WAIT_MS);
}

let pollsWhenAsked: number | undefined;
for (;;) {
  Atomics.wait(shared, STATE, IDLE);
  Atomics.wait(shared, STATE, RUNNING, POLL_INTERVAL_MS);
  const [state, polls] = [Atomics.load(shared, STATE), Atomics.load(shared, POLLS)];
  if (state === PAUSE_WANTED) withSession(pause);
  // A thread that is blocked in a system call would collect requests, so one is sent at a time.
  if (state === RUNNING && polls !== pollsWhenAsked) {
    pollsWhenAsked = polls;
    const parameters = { expression: poll, disableBreaks: true, silent: true };
    withSession((session) => session.post('Runtime.evaluate', parameters));
  }
}
