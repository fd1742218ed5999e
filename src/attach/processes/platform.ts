// What must be known of another process before it is sent a signal.
import { constants } from 'node:os';

export interface ProcessFacts {
  /** Whether it belongs to this user. */
  readonly isOwn: boolean;
  readonly state: 'running' | 'stopped' | 'ended';
  /** `undefined` if its executable cannot be read. */
  readonly isNode: boolean | undefined;
  /** False if SIGUSR1 would kill it or be ignored. `undefined` if the system does not tell. */
  readonly catchesSignal: boolean | undefined;
  /** Whether it has a network of its own, as in a container. */
  readonly isContained: boolean;
  readonly args: readonly string[];
  readonly nodeOptions: string;
  readonly folder?: string;
}

export interface ListeningPort {
  readonly host: string;
  readonly port: number;
  /** Whether the process that was asked about holds it. */
  readonly isOwn: boolean;
}

export interface Platform {
  /** The processes that may be this user's Node programs. */
  candidates(): number[];
  /** `undefined` if there is no such process. */
  examine(pid: number): ProcessFacts | undefined;
  /** The TCP ports that anyone listens on. Where it is known, the process's oldest comes first. */
  listeningPorts(pid: number): ListeningPort[];
  /** True if the process is seen to wait for events, and so has dealt with any signal. */
  isIdle(pid: number): boolean;
}

/** The state for the letters that `ps` and /proc show. */
export function stateOf(letters: string): ProcessFacts['state'] {
  if (/^[ZX]/.test(letters)) return 'ended';
  return /^t/i.test(letters) ? 'stopped' : 'running';
}

/** Whether a mask of signals, in hexadecimal, has SIGUSR1. */
export function hasInspectorSignal(mask: string): boolean {
  return ((BigInt(`0x0${mask}`) >> BigInt(constants.signals.SIGUSR1 - 1)) & 1n) === 1n;
}
