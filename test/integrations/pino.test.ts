import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HeldTransports } from '#terminal/sharing/held-transports.js';
import { NEWEST_NODE } from '../support/runtimes.js';
import { folderWith, KEY, PACKAGES, projectWith, Session } from '../support/terminal.js';

const FILE = "{ target: require.resolve('pino/file'), options: { destination: 'app.log' } }";
const PRETTY = "{ target: require.resolve('pino-pretty') }";

/** A program whose getter `go` logs "during". `setUp` may assign `log` and `scryIt`. */
function start(setUp, node = process.execPath) {
  const code = `import { createRequire } from 'node:module';
    import scry from 'scry';
    const require = createRequire(${JSON.stringify(join(PACKAGES, 'index.js'))});
    const loadPino = () => require('pino');
    let log, scryIt = scry;
    const ready = (options) => new Promise((done) => {
      const pino = loadPino();
      const stream = pino.transport(options).on('ready', () => done(pino(stream)));
    });
    ${setUp}
    await scryIt({ get go() { log.info('dur' + 'ing'); return 'ran'; } });
    log.info('after');`;
  return new Session(node, ['main.mjs'], { cwd: projectWith({ 'main.mjs': code }) });
}

async function logDuring(session) {
  const file = join(session.cwd, 'app.log');
  await session.opened();
  await session.press('jl', '"ran"');
  const logged = () => existsSync(file) && readFileSync(file, 'utf8');
  await vi.waitFor(() => expect(logged()).toContain('during'), 20_000);
}

test.each([
  [
    'with a transport that starts after the viewer',
    `const pino = loadPino();
    log = { info: (text) => (log = pino({ transport: { targets: [${PRETTY}, ${FILE}] } })).info(text) };`,
    process.execPath,
  ],
  [
    'with pino loaded after the viewer',
    `log = { info: (text) => (log = loadPino()({ transport: { targets: [${PRETTY}, ${FILE}] } })).info(text) };`,
    process.execPath,
  ],
  [
    'with no transport, to /dev/stdout',
    `const pino = loadPino();
    log = pino({}, pino.multistream([pino.destination('/dev/stdout'), pino.destination('app.log')]));`,
    process.execPath,
  ],
  ['on the newest Node', `log = await ready({ targets: [${PRETTY}, ${FILE}] });`, NEWEST_NODE[1]],
  [
    'under scry.sync, to /dev/stdout',
    `const out = { ...${FILE}, options: { destination: '/dev/stdout' } };
    log = await ready({ targets: [out, ${FILE}], sync: true }); scryIt = scry.sync;`,
    process.execPath,
  ],
])("a log file goes on while the terminal's lines are held: %s", async (_, setUp, node) => {
  const session = start(setUp, node);
  await logDuring(session);
  await session.press('?', 'Basics');
  await session.press(KEY.escape, '"ran"');
  expect(session.raw).not.toContain('during');
  await session.leave('q', /during[^]*after/);
  expect((await session.ended()).exitCode).toBe(0);
});

test('where the transports cannot be reached, nothing is held, and the screen is repainted', async () => {
  const session = start(`log = await ready({ targets: [${PRETTY}, ${FILE}] });
    require('node:inspector').Session.prototype.connect = () => { throw new Error('none'); };`);
  await logDuring(session);
  await session.see(() => session.raw.includes('during'));
  await session.see(() => /during[^]*scry/.test(session.raw) && session.lines[0].includes('scry'));
  expect(session.text).not.toContain('during');
});

test('a running transport is held before the viewer draws', async () => {
  const pino = createRequire(join(PACKAGES, 'index.js'))('pino');
  const options = { destination: join(folderWith(), 'app.log') };
  const transport = pino.transport({ target: 'pino/file', options });
  await once(transport, 'ready');
  // With the clock stopped, a slow machine cannot run out of time.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const held = new HeldTransports(() => true);
  expect(held.areAllHeld()).toBe(true);
  held.release();
  transport.end();
});
