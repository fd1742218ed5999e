// A program that has been running for a while, logs as it goes, and calls scry more than once.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KEY, PACKAGES, projectWith, runNode } from '../support/terminal.js';

const PRELUDE = `import { existsSync } from 'node:fs';
  import { createRequire } from 'node:module';
  import { setTimeout } from 'node:timers/promises';
  import scry from 'scry';
  const require = createRequire(${JSON.stringify(join(PACKAGES, 'index.js'))});
  const until = async (holds) => { while (!holds()) await setTimeout(10); };
  const signalled = () => until(() => existsSync('signal'));\n`;

function start(code) {
  const cwd = projectWith({ 'main.mjs': PRELUDE + code });
  const signal = () => writeFileSync(join(cwd, 'signal'), '');
  return { session: runNode(['main.mjs'], { cwd }), signal };
}

test.each([
  ['pino', 'pino()'],
  ['pino without a buffer', 'pino(pino.destination({ sync: true }))'],
  ['pino-pretty', "pino({ transport: { target: require.resolve('pino-pretty') } })"],
])('the lines of %s are held, and written afterwards', async (_, logger) => {
  const { session } = start(`const pino = require('pino');
    const log = ${logger};
    await new Promise((done) => log.flush(done));
    await scry({ get go() { log.info('dur' + 'ing'); return 'ran'; } });
    log.info('after');`);
  await session.opened();
  await session.press('jl', '"ran"');
  await session.press('?', 'Basics');
  await session.press(KEY.escape, '"ran"');
  expect(session.raw).not.toContain('during');
  await session.leave('q', /during[^]*after/);
  expect((await session.ended()).exitCode).toBe(0);
});

test.each([
  ['long after the start', 'await until(() => process.uptime() > 3);'],
  ['after an earlier visit', 'await scry(0);'],
])('an Enter from before the viewer opened picks nothing, %s', async (_, earlier) => {
  const { session, signal } = start(`${earlier}
    console.log('serving');
    await signalled();
    console.log('got', await scry(['late']));`);
  if (earlier.includes('scry')) await session.opened().then(() => session.type('q'));
  await session.see('serving');
  await session.press('\recho', 'echo');
  signal();
  await session.see('0: "late"');
  await session.leave('j\r', 'got late');
});

test('a second call leaves the screen and the prompt to a user who is at work', async () => {
  const { session, signal } = start(`const first = scry(['first'], { title: 'one' });
    await signalled();
    console.log(await Promise.all([first, scry(['second'], { title: 'two' })]));`);
  await session.opened();
  await session.press('/fir', '/fir');
  signal();
  await session.see('1 one  2 two');
  await session.press('st\r', '/first 1/1');
  await session.leave('\r', "[ 'first', undefined ]");
});

test("a request's tab has its method and URL", async () => {
  const { session } = start(`const app = require('express')().use((request) => scry(request));
    const server = app.listen(0, '127.0.0.1', () => fetch('http://127.0.0.1:' + server.address().port + '/users'));`);
  await session.see('scry IncomingMessage GET /users');
});
