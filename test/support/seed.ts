import fc from 'fast-check';

/** How many times longer than usual the property tests run. `npm run fuzz` raises it. */
export const effort = Number(process.env.SCRY_FUZZ_EFFORT ?? 1);

/** The timeout of a test whose length grows with the effort. */
export const LONG_TEST_MS = 180_000 * effort;

fc.configureGlobal({ seed: Number(process.env.SCRY_FUZZ_SEED ?? 1), numRuns: 100 * effort });
