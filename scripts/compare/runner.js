// Runs a build on a file, apart from the user's settings, and keeps its answer on disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { hashOf } from './hash.js';

/** Change it when a stored answer gets other fields. */
const ANSWER_FORMAT = '2';
const SCRY_STATUSES = [0, 1, 2];
// An uncaught error has status 1 too, but Node ends its report with its version.
const UNCAUGHT_ERROR = /^Node\.js v\d+\.\d+\.\d+\s*$/m;

export class Runner {
  /** How many processes were started. Cached answers do not count. */
  started = 0;
  #answers;
  #home;
  #timeoutSeconds;

  constructor(cache, timeoutSeconds) {
    this.#answers = join(cache, 'answers');
    this.#home = join(cache, 'home');
    this.#timeoutSeconds = timeoutSeconds;
    for (const folder of [this.#answers, this.#home]) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
    }
  }

  /** Gives `{ status, stdout, stdoutHash, stderr }`, with a `failure` after a crash or a timeout. */
  async ask(build, file, { args, isPiped }) {
    const allArgs = ['--no-config', ...(isPiped ? [] : [file.path]), ...args];
    const key = hashOf(ANSWER_FORMAT, process.version, build.id, file.content, ...allArgs);
    const stored = join(this.#answers, `${key}.json`);
    if (existsSync(stored)) return JSON.parse(readFileSync(stored, 'utf8'));

    const answer = await this.#run(build, allArgs, isPiped ? file.content : '');
    if (!answer.failure) {
      writeFileSync(`${stored}.part`, JSON.stringify(answer));
      renameSync(`${stored}.part`, stored);
    }
    return answer;
  }

  async #run(build, args, input) {
    this.started++;
    const child = spawn(process.execPath, [build.command, ...args], {
      cwd: this.#home,
      env: this.#environment(build),
      timeout: this.#timeoutSeconds * 1000,
      killSignal: 'SIGKILL',
    });
    // scry may end before it has read everything, as with --limit.
    child.stdin.on('error', () => {}).end(input);
    const [stdout, stderr, [status, signal]] = await Promise.all([
      buffer(child.stdout),
      buffer(child.stderr).then(String),
      once(child, 'close'),
    ]);

    // Decoding makes all invalid bytes alike, so the hash is what gets compared.
    const answer = { status, stdout: String(stdout), stdoutHash: hashOf(stdout), stderr };
    if (child.killed) return { ...answer, failure: `timed out after ${this.#timeoutSeconds} s` };
    if (!SCRY_STATUSES.includes(status) || UNCAUGHT_ERROR.test(stderr)) {
      return { ...answer, failure: `crashed with ${signal ?? `status ${status}`}` };
    }
    return answer;
  }

  #environment(build) {
    return {
      HOME: this.#home,
      XDG_CONFIG_HOME: join(this.#home, 'config'),
      XDG_STATE_HOME: join(this.#home, 'state'),
      XDG_CACHE_HOME: join(this.#home, 'cache', build.id),
      LANG: 'C.UTF-8',
      TZ: 'UTC',
      // Node does not start on Windows without it.
      SystemRoot: process.env.SystemRoot,
    };
  }
}
