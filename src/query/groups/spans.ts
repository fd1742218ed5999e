// Spans of time to group by. They start by the clock in UTC.

/** From the shortest to the longest, with their lengths. Those of a month and a year are averages. */
const SPAN_MS = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
  month: 2_629_746_000,
  year: 31_556_952_000,
};

export type Span = keyof typeof SPAN_MS;

export const SPANS = Object.keys(SPAN_MS) as Span[];

/** A few screens of groups. */
const MAX_SUGGESTED_GROUPS = 200;

/** The millisecond at which the span around this one starts. */
export function spanStart(ms: number, span: Span): number {
  if (span !== 'month' && span !== 'year') return Math.floor(ms / SPAN_MS[span]) * SPAN_MS[span];
  const date = new Date(spanStart(ms, 'day'));
  return date.setUTCMonth(span === 'year' ? 0 : date.getUTCMonth(), 1);
}

/** The start of the next span. Half a span more makes up for the long months and years. */
export const spanEnd = (start: number, span: Span) => spanStart(start + 1.5 * SPAN_MS[span], span);

/** The shortest span that makes few groups of these times, and is no finer than they are. */
export function sensibleSpan(times: readonly number[]): Span {
  const range = Math.max(...times) - Math.min(...times);
  const makesFewGroups = (span: Span) => range / SPAN_MS[span] <= MAX_SUGGESTED_GROUPS;
  const isFinerThanTimes = (longer: Span | undefined) =>
    longer !== undefined && times.every((ms) => spanStart(ms, longer) === ms);
  return (
    SPANS.find((span, at) => makesFewGroups(span) && !isFinerThanTimes(SPANS[at + 1])) ?? 'year'
  );
}
