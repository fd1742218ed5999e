import fc from 'fast-check';

/** How many times longer than usual the property tests run. `npm run fuzz` raises it. */
export const effort = Number(process.env.SCRY_FUZZ_EFFORT ?? 1);

/** `.ci/run` and `npm run fuzz` run all that a plain `npm test` leaves out to save time. */
export const IS_FULL_RUN = process.env.SCRY_FULL_TESTS === '1';

/** The timeout of a test whose length grows with the effort. */
export const LONG_TEST_MS = 300_000 * effort;

/** The runs of a property whose every run is slow: a part of `fullRuns`, unless the run is full. */
export const slowRuns = (fullRuns) => (IS_FULL_RUN ? fullRuns * effort : Math.ceil(fullRuns * 0.4));

fc.configureGlobal({ seed: Number(process.env.SCRY_FUZZ_SEED ?? 1), numRuns: 100 * effort });
