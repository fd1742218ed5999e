import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { BIN, KEY, projectWith, Session } from '../support/terminal.js';

const lastLines = (session, count) => session.text.trimEnd().split('\n').slice(-count);

describe.each(NODES)('the REPL of Node %s', (_, node) => {
  async function start(args = ['-r', 'scry/register'], files = {}) {
    const session = new Session(node, args, { cwd: projectWith(files) });
    await session.see(/> ?$/m);
    await session.press('const obj = { a: { b: 1 }, n: 5 }\r', 'undefined');
    return session;
  }

  async function call(session, line, keys, expected) {
    session.type(`${line}\r`);
    await session.opened();
    return session.leave(keys, expected);
  }

  test('await gives the very object, and the REPL lives on with its scrollback and history', async () => {
    const session = await start();
    await call(session, 'x = await scry(obj)', 'j\r', '{ b: 1 }\n>');
    await session.press('x === obj.a\r', 'true\n>');
    expect(session.text).toContain('Welcome to Node.js');
    expect(session.isRestored).toBe(true);
    await session.press(KEY.up + KEY.up, /> x = await scry\(obj\)\s*$/);
    session.type(KEY.ctrlU + KEY.ctrlD);
    expect((await session.ended()).exitCode).toBe(0);
  });

  test('without await the pick is printed and is in _, and no key leaks', async () => {
    const session = await start();
    await call(session, 'scry(obj)', 'j\rleak', '{ b: 1 }\n>');
    await session.press('_ === obj.a\r', 'true\n>');
    expect(lastLines(session, 5)).toEqual([
      '> scry(obj)',
      '{ b: 1 }',
      '> _ === obj.a',
      'true',
      '>',
    ]);
  });

  test('.scry opens, = names a variable, c sees the console, and scry() reopens', async () => {
    const session = await start();
    session.type('.scry obj\r');
    await session.opened();
    await session.press('=obj\r', 'is taken');
    await session.press('j=found\rcobj.n * 2\r', 'obj.n * 2: 10');
    await session.leave('q', 'new variables: found');
    await session.press('found === obj.a\r', 'true');
    await call(session, 'scry()', 'j\r', '10\n>');
  });

  test('preview and Tab completion do not open the viewer', async () => {
    const session = await start();
    await session.press('scry(obj)', 'scry(obj)');
    session.type(`.\t\t${KEY.ctrlU}scry().t\t${KEY.ctrlU}scry.sync(1).\t${KEY.ctrlU}`);
    await session.press(
      'await new Promise((done) => setImmediate(setImmediate, done, 6 * 7))\r',
      /^42$/m,
    );
    expect(session.raw).not.toContain('\x1b[?1049h');
  });

  test("it works in an application's own repl.start()", async () => {
    const session = await start(['app.cjs'], { 'app.cjs': "require('repl').start()" });
    await session.press("const { scry } = require('scry'); 'loaded'\r", /^'loaded'/m);
    await call(session, 'scry(obj)', 'cobj.n\rj\r', '5\n>');
    expect(lastLines(session, 3)).toEqual(['> scry(obj)', '5', '>']);
    await call(session, 'scry.sync(obj) === obj', '\r', 'true\n>');
  });
});

test('install({ repl, method }) adds .scry and a hidden value.scry()', async () => {
  const app = "require('scry').install({ repl: require('repl').start(), method: true })";
  const session = new Session(process.execPath, ['app.cjs'], {
    cwd: projectWith({ 'app.cjs': app }),
  });
  await session.see('>');
  await session.press('.help\r', /\.scry +Browse/);
  await session.press('scry.help(); for (const key in {}) throw key\r', 'reopen the tabs');
  await session.press('[7].scry({ title: "seven" })\r', 'scry seven');
  await session.leave('j\r', '7\n>');
  await session.press('scry(1, { tilte: 1 })\r', 'did you mean "title"?)\n>');
  expect(session.text).not.toContain('Uncaught');
});

test.each(NODES)(
  'the console of Node %s preloads, completes, keeps a history, and has the pick in _',
  async (_, node) => {
    const cwd = projectWith({
      'app.ts': 'export const settings: object = { port: 80 };',
      '.config/scry/scry.config.ts':
        "export default { completions: [{ method: 'pick', complete: () => ['by-rule'] }] }",
    });
    const session = new Session(node, [BIN, '-r', './app.ts'], { cwd });
    await session.see('scry>');
    await session.press('Object.gOPN', 'gOPN');
    await session.press('\t', 'Object.getOwnPropertyNames');
    await session.press(`${KEY.ctrlU}pick('`, "pick('");
    await session.press('\t', "pick('by-rule");
    session.type(`${KEY.ctrlU}await scry(settings)\r`);
    await session.opened();
    await session.leave('j\r', '80\nscry>');
    await session.press(' _ + 1\r', '81');
    session.type(KEY.ctrlD);
    await session.ended();

    const next = new Session(node, [BIN], { cwd });
    await next.see('scry>');
    await next.press(KEY.up, 'scry> await scry(settings)');
  },
);
