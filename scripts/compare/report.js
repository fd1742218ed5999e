// Says what differs: stdout and the exit status count, and new text on stderr is only listed.
const SHOWN_CHARACTERS = 120;
const SHOWN_BEFORE_DIFFERENCE = 40;

const quoted = (arg) => (/^[\w./:-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`);
const linesOf = (text) => text.split('\n');

function commandLine({ args, isPiped }) {
  return `${isPiped ? 'cat FILE | scry' : 'scry FILE'} ${args.map(quoted).join(' ')}`;
}

/** The files are anyone's, so their control characters must not reach the terminal. */
function printable(line) {
  return line.replace(
    /\p{Cc}/gu,
    (each) => `\\x${each.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function firstDifference(before, after) {
  let index = 0;
  while (before[index] === after[index]) index++;
  return index;
}

function differingLine(before, after) {
  const sides = [linesOf(before), linesOf(after)];
  const index = firstDifference(...sides);
  const [old, now] = sides.map((lines) => lines[index]);
  const column = old && now ? firstDifference(old, now) : 0;
  const start = Math.max(0, column - SHOWN_BEFORE_DIFFERENCE);
  const shown = (line) => line?.slice(start, start + SHOWN_CHARACTERS) ?? '(no more lines)';
  return [`line ${index + 1}`, `- ${shown(old)}`, `+ ${shown(now)}`];
}

function outcome({ status, stdout, stderr }) {
  const [line] = linesOf(status === 0 ? stdout : stderr);
  return `status ${status}: ${line.slice(0, 2 * SHOWN_CHARACTERS)}`;
}

/** Lines that describe the difference, or none. */
function differences({ before, after }) {
  if (before.failure || after.failure) {
    return [`- ${before.failure ?? 'ran'}`, `+ ${after.failure ?? 'ran'}`];
  }
  if (before.status !== after.status) return [`- ${outcome(before)}`, `+ ${outcome(after)}`];
  if (before.stdout !== after.stdout) return differingLine(before.stdout, after.stdout);
  return before.stdoutHash === after.stdoutHash ? [] : ['bytes that are not valid UTF-8 differ'];
}

function newStderr({ before, after }) {
  return linesOf(after.stderr).filter((line) => line && !linesOf(before.stderr).includes(line));
}

export class Report {
  #counts;
  #newStderr = new Map();
  #unreadFiles = [];
  #files = 0;

  constructor(releases) {
    const none = { answers: 0, different: 0, failed: 0, files: 0, refused: 0, skipped: 0 };
    this.#counts = new Map(releases.map((release) => [release, { ...none }]));
  }

  get hasDifferences() {
    return [...this.#counts.values()].some(({ files }) => files > 0);
  }

  addFile(path, { comparisons, skippedBy, hasData }) {
    this.#files++;
    if (!hasData) this.#unreadFiles.push(path);
    for (const release of skippedBy) this.#counts.get(release).skipped++;
    const lines = [];
    const differingReleases = new Set();
    let lastQuestion;
    for (const comparison of comparisons) {
      const { question, release, before, after } = comparison;
      const counts = this.#counts.get(release);
      counts.answers++;
      const found = differences(comparison);
      if (found.length === 0 && after.status !== 0) counts.refused++;
      if (found.length === 0) continue;

      counts[before.failure || after.failure ? 'failed' : 'different']++;
      differingReleases.add(release);
      if (question !== lastQuestion) lines.push(`  ${commandLine(question)}`);
      lastQuestion = question;
      lines.push(`    against ${release.name}`, ...found.map((line) => `      ${line}`));
    }
    for (const release of differingReleases) this.#counts.get(release).files++;
    if (lines.length > 0) print([path, ...lines, '']);

    const messages = new Set(comparisons.flatMap(newStderr));
    if (messages.size > 0) this.#newStderr.set(path, [...messages]);
  }

  finish(processCount) {
    if (this.#newStderr.size > 0) {
      print(['New on stderr, which does not count as a difference:', '']);
    }
    for (const [path, messages] of this.#newStderr) {
      print([path, ...messages.map((message) => `  ${message}`), '']);
    }
    if (this.#unreadFiles.length > 0) {
      const heading =
        'Asked nothing about their paths and columns, as no build gave JSON for them:';
      print([heading, ...this.#unreadFiles.map((path) => `  ${path}`), '']);
    }
    for (const [release, counts] of this.#counts) {
      const { answers, different, failed, files, refused, skipped } = counts;
      print([
        `Against ${release.name}: ${files} of ${this.#files} files differ. ` +
          `Of ${answers} answers, ${different} differ and ${failed} crashed or timed out.`,
        `  Both builds answered ${refused} with an error. ` +
          `${skipped} more were not asked, as the release lacks an option or a lens.`,
      ]);
    }
    print([`Processes started: ${processCount}. Other answers came from the cache.`]);
  }
}

function print(lines) {
  console.log(lines.map(printable).join('\n'));
}
