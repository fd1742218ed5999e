import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listenerAddress } from '#terminal/system/listener-address.js';
import { NODES } from '../../support/runtimes.js';
import { cleanEnv, HAS_PROC, KEY, projectWith, runNode, runScry } from '../../support/terminal.js';

async function listen(cwd = projectWith({ 'below/.keep': '' }), env = {}) {
  const screen = runScry(['--listen'], { cwd, env });
  await screen.see('Waiting for scry() calls');
  return screen;
}

/** A program with no terminal, in a folder below the screen's. Its `output` is a promise. */
function call(screen, code, node = process.execPath) {
  const cwd = join(screen.cwd, 'below');
  const args = ['--input-type=module', '-e', `import scry from 'scry'; ${code}`];
  const child = spawn(node, args, { cwd, env: cleanEnv(cwd), detached: true });
  onTestFinished(() => child.kill('SIGKILL'));
  const program = { child, text: '' };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => (program.text += chunk));
  }
  const see = (text) => vi.waitFor(() => expect(program.text).toContain(text), 20_000);
  return { child, see, output: once(child, 'close').then(() => program.text) };
}

const ENDLESS = "cprocess.getBuiltinModule('fs').writeSync(1, 'looping'); while (true);\r";

test.each(NODES)(
  'both forms reach the listener from Node %s, and get their picks',
  async (_, node) => {
    const screen = await listen();
    const program = call(screen, "console.log(await scry(['ä']), scry.sync({ b: 2 }));", node);
    await screen.see('0: "ä"');
    await screen.press('j\r', 'b: 2');
    screen.resize(50, 10);
    await screen.see(() => /^ \$ +Object$/.test(screen.lines[8]));
    await screen.leave('j\r');
    expect(await program.output).toBe('ä 2\n');
    screen.type(KEY.ctrlC);
    expect((await screen.ended()).exitCode).toBe(0);
    expect(screen.isRestored).toBe(true);
    expect(existsSync(listenerAddress(screen.cwd))).toBe(false);
  },
);

test('callers queue, and one that is killed makes way', async () => {
  const screen = await listen();
  const first = call(screen, "scry.sync('first');");
  await screen.see('"first"');
  const second = call(
    screen,
    "const pick = scry('second'); console.log('queued'); console.log(await pick);",
  );
  await second.see('queued');
  await screen.press('?', 'Basics');
  first.child.kill('SIGKILL');
  await screen.see('"second"');
  await screen.leave('\r', `Process ${first.child.pid} ended with its viewer open`);
  expect(await second.output).toBe('queued\nsecond\n');
  expect(screen.isRestored).toBe(true);
});

describe.each(['await scry', 'scry.sync'])('under %s', (form) => {
  test('Ctrl+C stops an endless loop, and so does the death of the screen', async () => {
    const screen = await listen();
    const program = call(screen, `console.log(' then', ${form}([7]));`);
    await screen.see('0: 7');
    screen.type(ENDLESS);
    await program.see('looping');
    await screen.press(KEY.ctrlC, 'Stopped');
    screen.type(ENDLESS);
    await program.see('loopinglooping');
    screen.child.kill('SIGKILL');
    expect(await program.output).toBe('loopinglooping then undefined\n');
  });

  test("copying, the shell, saving and the pager are the screen's", async () => {
    const screen = await listen(undefined, {
      WHO: 'screen',
      PAGER: 'show() { cat "$1"; read answer; }; show',
    });
    const program = call(screen, `${form}(['é']);`);
    await screen.see('0: "é"');
    await screen.press('jyy', "Copied é to the terminal's clipboard");
    expect(screen.raw).toContain(`\x1b]52;c;${Buffer.from('é').toString('base64')}\x07`);
    await screen.leave('p', /^"?é/m);
    await screen.press('\r', '$[0]');
    await screen.press('Ssaved.json\r', /Saved \d+ bytes/);
    expect(JSON.parse(readFileSync(join(screen.cwd, 'saved.json'), 'utf8'))).toBe('é');
    await screen.press('!echo $WHO $(wc -c)\r', 'screen 5');
    await screen.leave('q');
    expect(await program.output).toBe('');
  });
});

test('Ctrl+C in the pager leaves the listener and its caller as they were', async () => {
  const screen = await listen(undefined, { PAGER: 'trap exit INT; echo paging; read answer; :' });
  const program = call(screen, "console.log(await scry(['kept']));");
  await screen.see('0: "kept"');
  await screen.leave('jp', 'paging');
  await screen.press(KEY.ctrlC, '$[0]');
  await screen.press('?', 'Basics');
  await screen.press(KEY.escape, '$[0]');
  await screen.leave('\r');
  expect(await program.output).toBe('kept\n');
});

test('a listener that was killed is passed over, and its place can be taken, but only once', async () => {
  const killed = await listen();
  killed.child.kill('SIGKILL');
  await killed.ended();
  expect(await call(killed, 'await scry(1);').output).toMatch(/^scry: no terminal/);
  await listen(killed.cwd);
  const second = runScry(['--listen'], { cwd: killed.cwd, columns: 200 });
  expect((await second.ended()).exitCode).toBe(1);
  expect(second.text).toContain('another scry --listen serves');
});

test('a program with a terminal of its own keeps it, unless scry cannot tell', async () => {
  const screen = await listen();
  const program = runNode(['-e', "require('scry').sync('where')"], { cwd: screen.cwd });
  await (HAS_PROC ? program : screen).see('"where"');
  if (!HAS_PROC) await program.see('the viewer is in the terminal of scry --listen');
  expect((HAS_PROC ? screen : program).isInViewer).toBe(false);
});

test("a user's own key and Ctrl+P copy with no question, and the cursor is at the caret", async () => {
  const screen = await listen();
  call(screen, "await scry(['é'], { keys: { 'copy-path': 'Y' } });");
  await screen.see('0: "é"');
  await screen.press('jY', 'Copied $[0]');
  await screen.press('\x10copy value', 'Command: copy value');
  await screen.see(() => String(screen.cursor) === '19,23');
  await screen.press('\r', 'Copied é');
});

test('the clipboard, the editor and suspending need a key that asks, or a yes', async () => {
  const screen = await listen(undefined, { EDITOR: 'echo editing; read answer; :' });
  const socket = connect(listenerAddress(screen.cwd)).setEncoding('utf8');
  let received = '';
  socket.on('data', (text) => (received += text));
  const hears = (text) => vi.waitFor(() => expect(received).toContain(text), 20_000);
  const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
  const copy = (id) => send({ type: 'request', id, action: 'copy', text: `text ${id}` });
  const file = join(screen.cwd, 'below/.keep');
  const edit = (id) => send({ type: 'request', id, action: 'open', program: 'editor', file });
  send({ type: 'take', pid: 1 });
  copy(0);
  await screen.see('Copy "text 0"');
  await screen.press('n', () => !screen.text.includes('y or n'));
  send({ type: 'frame', lines: ['shown', '', ''] });
  await screen.see('shown');
  screen.type('j');
  await hears('"j"');

  copy(1);
  await screen.see('Copy "text 1" to the clipboard? y or n');
  screen.type('n');
  await hears('"id":1,"error":"Not copied"');
  edit(2);
  await screen.see(/Open \S+ in the editor\?/);
  screen.type('n');
  await hears('Not opened');
  send({ type: 'suspend' });
  await screen.see('Suspend scry? y or n');
  copy(3);
  await screen.see('Copy "text 3"');
  send({ type: 'cancel', id: 3 });
  await screen.see(() => !screen.text.includes('y or n'));
  expect(screen.raw).not.toMatch(/\x1b\]52|editing|\x1b\[\?1049l/);

  copy(4);
  await screen.see('Copy "text 4"');
  await screen.press('y', () => screen.raw.includes(`52;c;${btoa('text 4')}`));
  edit(5);
  await screen.see('in the editor?');
  await screen.leave('y', 'editing');
});

test('what comes over the socket is data', async () => {
  const screen = await listen();
  const socket = connect(listenerAddress(screen.cwd)).resume();
  const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
  send({ type: 'take', pid: 1 });
  send({ type: 'frame', lines: ['\x1b[1mbold\x1b[0m \x1b]0;title\x07 \x9b2J', '', ''] });
  await screen.see('bold ?]0;title? ?2J');
  expect(screen.raw).toContain('\x1b[1mbold');

  for (const [id, key, word] of [
    [1, 'n', 'refused'],
    [2, 'y', 'allowed'],
  ]) {
    send({ type: 'data', id, text: word });
    send({ type: 'request', id, action: 'pipe', command: `cat > ${word}` });
    await screen.see(`Run cat > ${word} here? y or n`);
    await screen.press(key, () => !screen.text.includes('y or n'));
  }
  await vi.waitFor(
    () => expect(readFileSync(join(screen.cwd, 'allowed'), 'utf8')).toBe('allowed'),
    20_000,
  );
  expect(existsSync(join(screen.cwd, 'refused'))).toBe(false);

  send({ type: 'frame', lines: 7 });
  await screen.see(() => screen.isRestored);
  expect(screen.hasEnded).toBe(false);
});
