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
  const { stdout: help, failure } = await probe('--help');
  // The question is then put anyway, so that the failure is reported.
  if (failure) return true;
  if (args.some((arg) => arg.startsWith('--') && !help.includes(`${arg} `))) return false;
  if (!args.includes('--lens')) return true;
  const { stderr } = await probe('--lens', args[args.indexOf('--lens') + 1]);
  return !stderr.includes('unknown lens');
}

async function readData(runner, release, file) {
  const read = async (...args) => parsed(await runner.ask(release, file, { args }));
  const data = await read('--print');
  const mayBeLog = Array.isArray(data) && data.some((item) => typeof item === 'string');
  return { data, records: (mayBeLog && (await read('--where', 'true'))) || data };
}

/** Gives `{ question, release, before, after }` for each question that a release understands. */
export async function compareFile(file, { runner, releases, current, asksAll }) {
  const data = await readData(runner, releases.at(-1), file);
  const comparisons = [];
  for (const question of questionsFor(file, data, asksAll)) {
    let after;
    for (const release of releases) {
      if (!(await understands(runner, release, question.args))) continue;
      const before = await runner.ask(release, file, question);
      after ??= await runner.ask(current, file, question);
      comparisons.push({ question, release, before, after });
    }
  }
  return comparisons;
}
