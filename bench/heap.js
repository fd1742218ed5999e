// Heap snapshots beside Chrome DevTools' analysis, as whole processes.
// SCRY_HEAP_SAMPLES names a folder that keeps the snapshots, which take a minute to make.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, ms, Program } from './program.js';
import { SCRY } from './start.js';

const FOLDER = process.env.SCRY_HEAP_SAMPLES ?? join(tmpdir(), 'heap-samples');
const ORACLE = new URL('../test/sources/heap/devtools.js', import.meta.url);
const SESSIONS = { 200: 217_000, 700: 750_000 };
const ROOMY = '--max-old-space-size=12000';

function leak(count, file) {
  class Session {
    constructor(id) {
      this.id = id;
      this.name = `user-${id}`;
      this.token = ((id * 2654435761) % 2 ** 32).toString(36).padEnd(20, 'x').toUpperCase();
      const role = [...(id % 2 ? 'guest-account' : 'administrator')].join('');
      this.profile = { email: `u${id}@example.com`.toLowerCase(), role, tags: [{ a: id }] };
      this.onClose = () => this.id + id;
    }
  }
  globalThis.cache = { entries: new Map() };
  for (let id = 0; id < count; id++) {
    const session = new Session(id);
    globalThis.cache.entries.set(session.name, session);
  }
  process.getBuiltinModule('node:v8').writeHeapSnapshot(file);
}

function sample(megabytes) {
  const file = join(FOLDER, `sessions-${megabytes}.heapsnapshot`);
  if (existsSync(file)) return file;
  mkdirSync(FOLDER, { recursive: true });
  const code = `(${leak})(${SESSIONS[megabytes]}, ${JSON.stringify(`${file}.part`)})`;
  execFileSync(process.execPath, [ROOMY, '--eval', code]);
  renameSync(`${file}.part`, file);
  return file;
}

/** The time until the program shows `text`, and its peak memory then. */
async function untilShown(args, text) {
  const program = new Program(args);
  const time = (await program.until(text)) - program.startedAt;
  return { program, time, mebibytes: process.platform === 'linux' ? program.peakMebibytes() : NaN };
}

function devTools(file) {
  const code = `import { devToolsClasses, devToolsSnapshot } from '${ORACLE.href}';
    devToolsClasses(await devToolsSnapshot(${JSON.stringify(file)}));
    const mebibytes = process.resourceUsage().maxRSS / 1024;
    console.log(JSON.stringify({ time: performance.now(), mebibytes }));`;
  const args = [ROOMY, '--input-type=module', '--eval', code];
  return JSON.parse(execFileSync(process.execPath, args, { env: {}, encoding: 'utf8' }));
}

async function keyRows(program, size) {
  const row = (name, time) => [`heap, ${size}: ${name}`, ms(time), '', ''];
  await program.time('jj', '$.suspects[0]');
  const rows = [row('opening the Map', await program.time('l', '"user-0"'))];
  const times = [];
  for (let index = 0; index < 100; index++) times.push(await program.time('j', `user-${index}")`));
  rows.push(row('`j` in it (median)', median(times)));
  rows.push(row('`R`', await program.time('R', 'kept by')));
  rows.push(row('`/`', await program.time('/\x1b[200~u99999@\x1b[201~\r', '1 string')));
  return rows;
}

async function sizeRows(megabytes) {
  const file = sample(megabytes);
  const size = `${Math.round(statSync(file).size / 1e6)} MB`;
  const start = await untilShown([SCRY, file], 'Reading');
  await start.program.stop();
  const ours = await untilShown([SCRY, file], 'globalThis.cache.entries');
  const keys = await keyRows(ours.program, size);
  await ours.program.stop();
  const theirs = devTools(file);
  const compared = (what, figure, text) => [
    `heap, ${size}: ${what}`,
    text(ours[figure]),
    `DevTools ${text(theirs[figure])}`,
    `${(ours[figure] / theirs[figure]).toFixed(2)} ×`,
  ];
  return [
    [`heap, ${size}: progress shows`, ms(start.time), '', ''],
    compared('suspects show', 'time', ms),
    compared('peak memory', 'mebibytes', (peak) => `${Math.round(peak)} MiB`),
    ...keys,
  ];
}

export async function measure() {
  if (!existsSync(new URL('node_modules', ORACLE))) {
    const cwd = fileURLToPath(new URL('.', ORACLE));
    execFileSync('npm', ['ci', '--ignore-scripts'], { cwd, shell: process.platform === 'win32' });
  }
  return [...(await sizeRows(200)), ...(await sizeRows(700))];
}
