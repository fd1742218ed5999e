// Asks each release and the current build the same questions about one file.
import { questionsFor } from './questions.js';

const EMPTY_LIST = { content: '[]' };

function parsed({ stdout }) {
  try {
    return JSON.parse(stdout);
  } catch {
    return undefined;
  }
}

/** Whether a release had every option and lens that these arguments name. */
async function understands(runner, release, args) {
  const probe = (...args) => runner.ask(release, EMPTY_LIST, { args, isPiped: true });
  const { stdout: help, status, failure } = await probe('--help');
  // A release whose --help fails is asked everything, so that the report shows it to be broken.
  if (failure || status !== 0 || help === '') return true;
  if (args.some((arg) => arg.startsWith('--') && !help.includes(`${arg} `))) return false;
  if (!args.includes('--lens')) return true;
  const { stderr } = await probe('--lens', args[args.indexOf('--lens') + 1]);
  return !stderr.includes('unknown lens');
}

async function readData(runner, build, file) {
  const read = async (...args) => parsed(await runner.ask(build, file, { args }));
  const data = await read('--print');
  const mayBeLog = Array.isArray(data) && data.some((item) => typeof item === 'string');
  return { data, records: (mayBeLog && (await read('--where', 'true'))) || data };
}

/**
 * `comparisons` has `{ question, release, before, after }` for each question that a release
 * understands, and `skippedBy` has the release once for each that it does not.
 */
export async function compareFile(file, { runner, releases, current, asksAll }) {
  let reading;
  for (const build of [...releases.toReversed(), current]) {
    reading = await readData(runner, build, file);
    if (reading.data !== undefined) break;
  }
  const comparisons = [];
  const skippedBy = [];
  for (const question of questionsFor(file, reading, asksAll)) {
    let after;
    for (const release of releases) {
      if (!(await understands(runner, release, question.args))) {
        skippedBy.push(release);
        continue;
      }
      const before = await runner.ask(release, file, question);
      after ??= await runner.ask(current, file, question);
      comparisons.push({ question, release, before, after });
    }
  }
  return { comparisons, skippedBy, hasData: reading.data !== undefined };
}
