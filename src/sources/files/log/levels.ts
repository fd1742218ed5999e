import type { Tone } from '#core/text/theme.js';

/** The numbers of pino and bunyan. */
export const NUMBERED_LEVELS: ReadonlyMap<string, string> = new Map([
  ['10', 'TRACE'],
  ['20', 'DEBUG'],
  ['30', 'INFO'],
  ['40', 'WARN'],
  ['50', 'ERROR'],
  ['60', 'FATAL'],
]);

/** By the number that syslog and journald give them. */
export const SYSLOG_LEVELS = 'EMERG ALERT CRIT ERROR WARN NOTICE INFO DEBUG'.split(' ');

const NAMES_BY_TONE: Partial<Record<Tone, string>> = {
  muted: 'TRACE TRC DEBUG DBG VERBOSE SILLY FINE FINER FINEST',
  added: 'INFO INF INFORMATION NOTICE HTTP LOG',
  changed: 'WARN WRN WARNING',
  error: 'ERR ERROR SEVERE FATAL FTL CRIT CRITICAL ALERT EMERG EMERGENCY PANIC DPANIC',
};

export interface Level {
  readonly name: string;
  readonly tone: Tone;
}

export const LEVELS: ReadonlyMap<string, Level> = new Map(
  Object.entries(NAMES_BY_TONE).flatMap(([tone, names]) =>
    names.split(' ').map((name) => [name, { name, tone: tone as Tone }] as const),
  ),
);
