// Time zones by name.
import { cached } from '#core/cached.js';
import { orUndefined } from '#core/errors.js';

/** Hours ahead of UTC. Where places share a name, it is that of the USA, Britain or India. */
const HOURS_BY_ABBREVIATION: Readonly<Record<string, number>> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2 },
  ...{ EET: 2, EEST: 3, MSK: 3, WAT: 1, CAT: 2, SAST: 2, EAT: 3, PKT: 5, IST: 5.5, WIB: 7 },
  ...{ HKT: 8, SGT: 8, JST: 9, KST: 9, AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11 },
  ...{ NZST: 12, NZDT: 13, BRT: -3, NST: -3.5, NDT: -2.5, AST: -4, ADT: -3, EST: -5, EDT: -4 },
  ...{ CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
};

const OFFSET = /([+-])(\d\d?):?(\d\d)?$/;
const MINUTE_MS = 60_000;

const formats = new Map<string, Intl.DateTimeFormat | null>();

/** The milliseconds in an offset at the end of the text, such as `+05:30`. */
export function offsetIn(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  if (sign === undefined) return undefined;
  return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
}

function formatFor(timeZone: string): Intl.DateTimeFormat | null {
  const create = () => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  return cached(formats, timeZone, () => orUndefined(create) ?? null);
}

/**
 * How many milliseconds a zone such as `PST` or `Europe/Oslo` is ahead of UTC. `clockMs` is what
 * its clocks show, counted as if that were UTC.
 */
export function offsetOfZone(name: string, clockMs: number): number | undefined {
  if (!name.includes('/')) {
    const hours = HOURS_BY_ABBREVIATION[name.toUpperCase()];
    return hours === undefined ? undefined : hours * 60 * MINUTE_MS;
  }
  const format = formatFor(name);
  if (!format) return undefined;
  const offsetAt = (ms: number) => offsetIn(format.format(ms)) ?? 0;
  // The first offset may be from the other side of a change to summer time.
  return offsetAt(clockMs - offsetAt(clockMs));
}
