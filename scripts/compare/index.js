// Runs the releases beside the current package on real files, and reports each answer that differs.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { builtFolder, builtRevision, packedCheckout } from './builds.js';
import { compareFile } from './compare-file.js';
import { Report } from './report.js';
import { Runner } from './runner.js';

/** Oldest first. */
const RELEASES = ['3acec51', '19ba3e0'];

const USAGE = `npm run compare -- [options] FILES-OR-FOLDERS…

  --against WHAT     a git revision, or a folder with a build; may be repeated
                     (default: ${RELEASES.join(' and ')})
  --current FOLDER   use this build, such as . (default: pack and install the checkout)
  --all              ask every question, by name and through a pipe (default: --print
                     both ways, and for each file a fixed sample of the other questions)
  --jobs N           processes at a time (default: 1)
  --timeout SECONDS  for each process (default: 30)
  --cache FOLDER     for builds and answers (default: ~/.cache/scry-compare)

Exit status: 0 if nothing differs; 1 for a difference, crash or timeout; 2 if it could not run.`;

const userCache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
const OPTIONS = {
  against: { type: 'string', multiple: true, default: RELEASES },
  current: { type: 'string' },
  all: { type: 'boolean', default: false },
  jobs: { type: 'string', default: '1' },
  timeout: { type: 'string', default: '30' },
  cache: { type: 'string', default: join(userCache, 'scry-compare') },
  help: { type: 'boolean', short: 'h' },
};

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [resolve(path)];
  return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    const inner = join(path, entry.name);
    if (entry.isFile() || entry.isDirectory()) return filesIn(inner);
    console.error(`Skipped ${JSON.stringify(inner)}: it is a link or a special file`);
    return [];
  });
}

function wholeNumber(options, name) {
  if (!/^[1-9]\d*$/.test(options[name])) throw new Error(`--${name} takes a whole number above 0`);
  return Number(options[name]);
}

async function compare(paths, options) {
  const jobs = wholeNumber(options, 'jobs');
  const cache = resolve(options.cache);
  const runner = new Runner(cache, wholeNumber(options, 'timeout'));
  const releases = options.against.map((name) =>
    existsSync(name) ? builtFolder(name) : builtRevision(name, cache),
  );
  const current = options.current ? builtFolder(options.current) : packedCheckout(cache);
  if (!options.all) console.log('Each file gets a sample of the questions; --all asks them all.\n');

  const report = new Report(releases);
  const settings = { runner, releases, current, asksAll: options.all };
  // The jobs share one iterator, so each takes the next file that is left.
  const remaining = paths.values();
  async function job() {
    for (const path of remaining) {
      report.addFile(path, await compareFile({ path, content: readFileSync(path) }, settings));
    }
  }
  await Promise.all(Array.from({ length: jobs }, job));
  report.finish(runner.started);
  return report.hasDifferences ? 1 : 0;
}

try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const paths = positionals.flatMap(filesIn);
  if (values.help) console.log(USAGE);
  else if (paths.length === 0) throw new Error(`no files to compare\n\n${USAGE}`);
  else process.exitCode = await compare(paths, values);
} catch (error) {
  console.error(`compare: ${error.message}`);
  process.exit(2);
}
