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

const NAMES_BY_TONE: Partial<Record<Tone, string>> = {
  muted: 'TRACE DEBUG VERBOSE SILLY',
  added: 'INFO INFORMATION NOTICE HTTP LOG',
  changed: 'WARN WARNING',
  error: 'ERR ERROR FATAL CRIT CRITICAL ALERT EMERG EMERGENCY PANIC DPANIC',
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
