// Follows the guide's recipes, with their commands as they stand there.
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, cleanEnv, KEY, PACKAGES, projectWith, ROOT, Session } from '../support/terminal.js';
import { range } from '../support/viewer.js';
import { pagesIn, read } from './pages.js';

function commandsOf(heading) {
  const section = pagesIn('docs/guide')
    .flatMap((page) => read(page).split('\n## '))
    .find((text) => text.startsWith(heading));
  return /```sh recipe\n([^`]*)\n```/.exec(section)[1].split('\n');
}

function shop() {
  const names = ['package.json', 'server.js', 'total.test.js'];
  const files = Object.fromEntries(names.map((name) => [name, read(`examples/shop/${name}`)]));
  const cwd = projectWith({ ...files, 'package-lock.json': read('package-lock.json') });
  symlinkSync(join(PACKAGES, 'express'), join(cwd, 'node_modules/express'));
  symlinkSync(join(ROOT, 'node_modules/vitest'), join(cwd, 'node_modules/vitest'));
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(BIN, join(cwd, 'bin/scry'));
  symlinkSync(join(ROOT, 'node_modules/vitest/vitest.mjs'), join(cwd, 'bin/vitest'));
  return { cwd, env: { PATH: `${cwd}/bin:${process.env.PATH}`, PORT: '0' } };
}

const run = (command, project) => new Session('sh', ['-c', `exec ${command}`], project);

async function startServer(project) {
  const [command] = commandsOf('Inspect a request');
  // Tests that run side by side cannot share the inspector's usual port.
  const session = run(command, {
    ...project,
    env: { ...project.env, NODE_OPTIONS: '--inspect-port=0' },
  });
  const [, pid, port] = /process (\d+) is on port (\d+)/.exec(await session.see(/port \d+/));
  return {
    session,
    url: `http://127.0.0.1:${port}`,
    beside: { ...project, env: { ...project.env, PID: pid } },
  };
}

async function busyServer(products) {
  const server = await startServer(shop());
  for (const id of range(products)) await (await fetch(`${server.url}/products/${id}`)).text();
  return server;
}

test('inspect a request', async () => {
  const { session, url } = await startServer(shop());
  const headers = { 'content-type': 'application/json' };
  const answer = fetch(`${url}/orders?gift=yes`, {
    method: 'POST',
    headers,
    body: '{"item":"tea"}',
  });
  await session.see(/method: "POST"[^]*headers[^]*gift: "yes"[^]*item: "tea"/);
  expect((await fetch(`${url}/products/1`)).status).toBe(200);
  await session.leave('q');
  expect((await answer).status).toBe(201);
});

test('debug a failing test', async () => {
  const project = shop();
  const [listen, watch] = commandsOf('Debug a failing test');
  const listener = run(listen, project);
  await listener.see(/listening|waiting/i);
  const vitest = run(watch, project);
  await listener.see('total: "253"');
  await listener.press('ctypeof order.discount\r', '"string"');
  await listener.leave('q');
  await vitest.see("expected '253' to be 22");
  vitest.type('q');
  await vitest.ended();
});

test('read a lock file', async () => {
  const session = run(commandsOf('Read a lock file')[0], shop());
  await session.opened();
  await session.press('#', /version +license/);
  await session.press('l%', /license +count\n. MIT +\d+/);
  await session.press(KEY.right, 'license = "MIT"');
  await session.press('uu&acorn\r', /node_modules\/acorn [^]*node_modules\/espree/);
});

test("read a server's cache, and probe it", async () => {
  const { beside, url } = await busyServer(3);
  const [view, print] = commandsOf('Attach to a running');
  const session = run(view, beside);
  await session.see('modules');
  await session.press('/cache\r', /cache: Map\(3\)/);
  await session.leave('q');
  await session.ended();
  const options = { cwd: beside.cwd, env: cleanEnv(beside.cwd, beside.env), encoding: 'utf8' };
  expect(spawnSync('sh', ['-c', print], options).stdout).toBe('3\n');

  // Nothing shows when the probe is set, so ask until it has seen a request.
  const probe = run(commandsOf('Probe a line')[0], beside);
  while (!probe.hasEnded) await (await fetch(`${url}/products/7`)).text();
  expect(probe.text).toMatch(/"id": "7",\s+"cached": [34]/);
});

test('find a leak', async () => {
  const { beside } = await busyServer(600);
  await run(commandsOf('Take a snapshot')[0], beside).see(
    /0: server\.js › cache +Map · 600 Product/,
  );
});
