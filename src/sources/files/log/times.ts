export const ISO_TIME = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/;

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:\s[AP]M)?`;
const ZONE = String.raw`(?:Z| ?[+-]\d\d:?\d\d| [+-]\d\d(?= )| (?:UTC|GMT|[CEMP][DS]T|[CEW]ES?T|A[ECW][DS]T|NZ[DS]T|[BIJK]ST|MSK|HKT|SGT)\b)?`;
const DATES = [
  String.raw`\d{4}[-/]\d\d[-/]\d\d(?:T|  ?)`,
  // Nest writes the date as the locale does, and Python's http.server as 04/Mar/2024.
  String.raw`\d\d?[/.]\d\d?[/.]\d{4},? `,
  String.raw`\d\d?[-/ ]${MONTH}[-/ ]\d{4}[: ]`,
  // syslog, Apache's error log and java.util.logging.
  String.raw`(?:[A-Z][a-z]{2} )?${MONTH} [ \d]?\d(?:, \d{4})? `,
];
/** Apache's error log puts the year last. */
const LATE_YEAR = String.raw`(?: \d{4}(?=\]))?`;

/** The source of a pattern that finds a date and time as loggers write them. */
export const STAMP = `(?:${DATES.join('|')})${CLOCK}${ZONE}${LATE_YEAR}`;
/** The same, or only a time of day. */
export const STAMP_OR_CLOCK = `(?:${STAMP}|${CLOCK})`;

/** The years 2001 to 2096 in seconds. Times in smaller units are a power of 1000 larger. */
const MIN_EPOCH_SECONDS = 1e9;
const MAX_EPOCH_SECONDS = 4e9;

/** As web servers write it: `04/Mar/2024:10:00:00 +0100`. */
const ACCESS_TIME = new RegExp(String.raw`^(\d\d)/(${MONTH})/(\d{4}):(\d\d:\d\d:\d\d [+-]\d{4})$`);

function dateOf(text: string): Date | undefined {
  if (ACCESS_TIME.test(text)) return new Date(text.replace(ACCESS_TIME, '$1 $2 $3 $4'));
  if (ISO_TIME.exec(text)?.[0] === text) return new Date(text.replace(',', '.'));
  const seconds = [1, 1e3, 1e6, 1e9]
    .map((unit) => Number(text) / unit)
    .find((value) => value >= MIN_EPOCH_SECONDS && value < MAX_EPOCH_SECONDS);
  return seconds === undefined ? undefined : new Date(Math.round(seconds * 1000));
}

function localIso(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString();
}

/** An ISO, epoch or web server's time as the local time of day, after its date unless that is today. */
export function readableTime(text: string): string | undefined {
  const date = dateOf(text);
  if (!date || Number.isNaN(date.getTime())) return undefined;
  const [day, time] = localIso(date).slice(0, -1).split('T');
  return localIso(new Date()).startsWith(day!) ? time : `${day} ${time}`;
}
