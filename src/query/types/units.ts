// Durations as milliseconds, and sizes as bytes.
import { readNumber } from './numbers.js';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

const DURATION_UNITS: [names: string, ms: number][] = [
  ['ns nsec nanosecond nanoseconds', 1e-6],
  ['us \xb5s \u03bcs usec microsecond microseconds', 1e-3],
  ['ms msec millisecond milliseconds', 1],
  ['s sec secs second seconds', SECOND],
  ['m min mins minute minutes', MINUTE],
  ['h hr hrs hour hours', HOUR],
  ['d day days', DAY],
  ['w week weeks', 7 * DAY],
];
const MS_BY_UNIT = new Map(
  DURATION_UNITS.flatMap(([names, ms]) => names.split(' ').map((name) => [name, ms] as const)),
);

const AMOUNT = String.raw`(\d+(?:\.\d+)?|\.\d+)`;
const TERM = new RegExp(String.raw`${AMOUNT} ?([a-z\xb5\u03bc]+),? ?`, 'y');
/** `3:45` is minutes and seconds, and `26:03:45` starts with hours. */
const STOPWATCH = /(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)$/y;
const ISO_DURATION = new RegExp(
  `^P(?=.)(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
);

/** Fifteen digits hide that 1.1 × 1000 is not quite 1100 in doubles. */
const scaled = (amount: number, unit: number) => Number((amount * unit).toPrecision(15));

function totalOf(amounts: readonly (string | undefined)[], units: readonly number[]): number {
  return units.reduce((sum, unit, index) => sum + scaled(Number(amounts[index] ?? 0), unit), 0);
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function sumOfTerms(text: string): number | undefined {
  let total = 0;
  for (let at = 0; at < text.length; at = TERM.lastIndex) {
    const stopwatch = matchAt(STOPWATCH, text, at);
    if (stopwatch) return total + totalOf(stopwatch.slice(1), [HOUR, MINUTE, SECOND]);
    const [, amount, name = ''] = matchAt(TERM, text, at) ?? [];
    const unit = MS_BY_UNIT.get(name);
    if (unit === undefined) return undefined;
    total += scaled(Number(amount), unit);
  }
  return text === '' ? undefined : total;
}

/** `1.2s`, `2m3s`, `5 min`, `1 day, 2:03:04` or `PT1H`. Only zero needs no unit. */
export function readDuration(given: string): number | undefined {
  const text = given.trim();
  if (text === '0') return 0;
  const iso = ISO_DURATION.exec(text);
  if (iso) return totalOf(iso.slice(1), [7 * DAY, DAY, HOUR, MINUTE, SECOND]);
  const isNegative = text.startsWith('-');
  const total = sumOfTerms(isNegative ? text.slice(1) : text);
  return isNegative && total ? -total : total;
}

const SIZE = /^(-?[\d.,]+) ?(?:([kmgtp])(i)?)?(b|bytes?)?$/i;
const PREFIXES = 'kmgtp';

/** `1.5 MB` counts in thousands. `1.5 MiB` counts in 1024s, and so does `1.5M`, as `du` writes it. */
export function readSize(text: string): number | undefined {
  const [, written, prefix, binary, bytes] = SIZE.exec(text.trim()) ?? [];
  if (written === undefined) return undefined;
  const amount = Number(readNumber(written, '.') ?? readNumber(written, ','));
  if (prefix === undefined) return Number.isInteger(amount) ? amount : undefined;
  // A small m alone is minutes, metres or thousandths.
  if (Number.isNaN(amount) || (prefix === 'm' && !bytes)) return undefined;
  const base = bytes && !binary ? 1000 : 1024;
  return scaled(amount, base ** (PREFIXES.indexOf(prefix.toLowerCase()) + 1));
}
