// The messages between the command and the agent, which travel as JSON.
import type { QueryFlags } from '#query/flags/query-flags.js';
import type { Destination } from '#viewer/session/printed-text.js';

/** `FILE:LINE`. */
export interface Place {
  /** As it was typed. */
  readonly file: string;
  readonly line: number;
  /** The folder in which it was typed. */
  readonly folder: string;
}

export interface Request {
  readonly configFiles: readonly string[];
  /** Without a viewer, the result is printed. */
  readonly hasViewer: boolean;
  readonly probes: readonly Place[];
  readonly breaks: readonly Place[];
  readonly when?: string;
  readonly heap: boolean;
  /** Whether to go ahead where memory is tight. */
  readonly yes: boolean;
  readonly folder: string;
  readonly eval?: string;
  readonly at?: string;
  readonly depth?: number;
  readonly lens?: string;
  /** How many passes of the probes to print. */
  readonly limit?: number;
  readonly query?: QueryFlags;
  readonly destination: Destination;
}

export interface AttachRequest extends Request {
  /** The address of the private channel to the command. */
  readonly address: string;
  /** Whether the injector has switched off V8's check, which the agent must switch on at the end. */
  readonly isGcCheckOff?: boolean;
}

export interface RunRequest extends Request {
  /** The program's stdout is its own, unless the user has asked to print. */
  readonly printsTo: 'stdout' | 'stderr';
}

/** The environment variable that holds a `RunRequest`. */
export const RUN_VARIABLE = 'SCRY_RUN';

/** Whether the stack of a busy program answers the request. */
export function wantsStack({ heap, probes, breaks, eval: expression = '' }: Request): boolean {
  return !heap && probes.length + breaks.length === 0 && !/\binstancesOf\b/.test(expression);
}

export const placeName = ({ file, line }: Place): string => `${file}:${line}`;

/** What an attached program sends to the command, besides the viewer's screen. */
export type Report =
  | { readonly kind: 'output' | 'warning'; readonly text: string }
  | { readonly kind: 'end'; readonly status: number; readonly failure?: string };
