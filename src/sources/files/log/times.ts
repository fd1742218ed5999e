export const ISO_TIME = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/;

/** The years 2001 to 2096 in seconds. Times in smaller units are a power of 1000 larger. */
const MIN_EPOCH_SECONDS = 1e9;
const MAX_EPOCH_SECONDS = 4e9;

function dateOf(text: string): Date | undefined {
  if (ISO_TIME.exec(text)?.[0] === text) return new Date(text.replace(',', '.'));
  const seconds = [1, 1e3, 1e6, 1e9]
    .map((unit) => Number(text) / unit)
    .find((value) => value >= MIN_EPOCH_SECONDS && value < MAX_EPOCH_SECONDS);
  return seconds === undefined ? undefined : new Date(Math.round(seconds * 1000));
}

function localIso(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString();
}

/** An ISO or epoch time as the local time of day, after its date unless that is today. */
export function readableTime(text: string): string | undefined {
  const date = dateOf(text);
  if (!date || Number.isNaN(date.getTime())) return undefined;
  const [day, time] = localIso(date).slice(0, -1).split('T');
  return localIso(new Date()).startsWith(day!) ? time : `${day} ${time}`;
}
