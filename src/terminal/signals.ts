import { realProcess } from './real-process.js';

/** These ask a program to end, so the viewer closes even if the program has a handler. */
const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT'] as const;
/** These kill a program that has no handler for them. The watchdog covers crashes. */
const OTHER_FATAL_SIGNALS = ['SIGUSR2', 'SIGALRM', 'SIGVTALRM', 'SIGXCPU', 'SIGPWR'] as const;

interface SignalEvents {
  readonly onResize: () => void;
  readonly onSuspend: () => void;
  /** Must restore the terminal, and remove these listeners. */
  readonly release: () => void;
  /** Called if the program is still running after the signal. */
  readonly onEnd: () => void;
}

/** Returns a function that removes the listeners. */
export function listenToSignals(events: SignalEvents): () => void {
  const host = realProcess();
  const listeners = new Map<NodeJS.Signals, () => void>();

  function endBy(signal: NodeJS.Signals): void {
    events.release();
    // Windows can send no SIGHUP, and any signal that it can send ends the process at once.
    const sendable = process.platform === 'win32' ? 'SIGTERM' : signal;
    // A program with a handler of its own decides for itself.
    if (host.listenerCount(signal) === 0) host.kill(host.pid, sendable);
    events.onEnd();
  }

  function endUnlessHandled(signal: NodeJS.Signals): void {
    // Some handlers end the program only if they find that they are the only one.
    host.off(signal, listeners.get(signal)!);
    if (host.listenerCount(signal) === 0) endBy(signal);
  }

  listeners.set('SIGWINCH', events.onResize);
  for (const signal of ENDING_SIGNALS) listeners.set(signal, () => endBy(signal));
  if (process.platform !== 'win32') {
    listeners.set('SIGTSTP', events.onSuspend);
    for (const signal of OTHER_FATAL_SIGNALS) listeners.set(signal, () => endUnlessHandled(signal));
  }
  for (const [signal, listener] of listeners) host.prependListener(signal, listener);
  return () => listeners.forEach((listener, signal) => host.off(signal, listener));
}
