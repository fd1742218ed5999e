// Programs whose event loop never turns.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OLDEST_AND_NEWEST } from '../support/runtimes.js';
import { KEY, runScry } from '../support/terminal.js';
import { evaluateIn, eventually, scry, startProgram, startScry } from './support.js';

/** Line 3 is passed every 5 ms, and line 6 once, when there is a file named `stop`. */
const JOB = {
  'job.cjs': `const { existsSync } = require('fs'); class Batch {} const batch = new Batch();
    function step(turn) {
      return [turn, batch];
    }
    function finish(last) {
      return last;
    }
    function word() { return RegExp.$2; }
    console.log('ready');
    for (let turn = 0; !existsSync('stop'); turn++) {
      /(a)(b+)/.test('abb');
      for (const until = Date.now() + 5; Date.now() < until; );
      if (word() !== 'bb') throw new Error('the match has changed');
      step(turn);
    }
    finish('done');`,
};

const stop = (program) => writeFileSync(join(program.cwd, 'stop'), '');
const view = (program, ...flags) => runScry(['--attach', program.pid, ...flags], { columns: 100 });

async function expectCleanEnd(program) {
  stop(program);
  const { status, stderr } = await program.ended;
  expect([status, stderr.replace(/^(?:Debugger|For help).*\n/gm, '')]).toEqual([0, '']);
}

test.each(OLDEST_AND_NEWEST)('in Node %s, a script gets what it asks for', async (_, node) => {
  const program = await startProgram(JOB, { node });
  const when = ['--when', 'turn % 7 === 3'];
  expect(
    await evaluateIn(program, 'turn % 7', '--probe', 'job.cjs:3', '--limit', '1', ...when),
  ).toBe(3);
  expect(
    await evaluateIn(program, '[turn % 7, $.stack[0].at]', '--break', 'job.cjs:3', ...when),
  ).toEqual([3, 'job.cjs:3']);
  const heap = await scry(['--attach', program.pid, '--heap', '--print']);
  expect(JSON.parse(heap.stdout).classes).toContainEqual(
    expect.objectContaining({ name: 'Batch', count: 1 }),
  );
  expect(program.ports).toEqual([]);
  await expectCleanEnd(program);
});

test('instances are found, and what cannot work is said', async () => {
  const program = await startProgram(JOB);
  expect(await evaluateIn(program, 'instancesOf("Batch").length')).toBe(1);
  expect(await scry(['--attach', program.pid, '--eval', 'await instancesOf'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('while the event loop is busy'),
  });
});

test('the pass just before the end of the program is printed', async () => {
  const program = await startProgram(JOB);
  const probes = ['--probe', 'job.cjs:3', '--probe', 'job.cjs:6'];
  const command = await startScry(['--attach', program.pid, ...probes]).says('"turn"');
  await expectCleanEnd(program);
  expect((await command.ended).stdout).toContain('"last": "done"');
});

test('the viewer shows passes as they come, and gives a pick', async () => {
  const program = await startProgram(JOB);
  const session = view(program, '--probe', 'job.cjs:3');
  await session.see(/\d\d+ passes/);
  await session.press('j', '$[0]');
  await session.leave(KEY.enter, '"turn":');
  await expectCleanEnd(program);
});

test('the viewer can be left while it waits for a break, which then stops nothing', async () => {
  const program = await startProgram(JOB);
  const session = view(program, '--break', 'job.cjs:6');
  await session.see('waiting for the program to reach');
  await session.leave('q');
  await expectCleanEnd(program);
});

test('the viewer shows a heap while the program goes on', async () => {
  const program = await startProgram(JOB);
  await view(program, '--heap').see('by retained size');
  stop(program);
  await eventually(() => program.process.exitCode).toBe(0);
});
