// No way out of the viewer hands over a part of the data without a word.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openDocument } from '#sources/files/index.js';
import { writeJson } from '#core/write/json.js';
import { SlowSource } from '../support/slow-source.js';
import { folderWith } from '../support/terminal.js';
import { Driver, ESC, pasted, range, view } from '../support/viewer.js';

const RECORDS = range(50).map((id) => ({ id }));
const lengthOf = (json) => JSON.parse(json).length;
const pickedJson = ({ viewer }) => [...writeJson(viewer.outcome.node, { indent: 0 })].join('');
const shown = ({ text }) => Number(/ total: (\d+)|\.length: (\d+)/.exec(text).slice(1).join(''));
const CONFIG = {
  commands: [{ key: 'X', description: 'total', run: ([list]) => list.length }],
  lenses: [{ name: 'Total', render: (list) => ` total: ${list.length}` }],
};

let names = 0;

/** For each way out: its keys, and how many records came out. */
function waysOut(file) {
  const name = `named${names++}`;
  return {
    Enter: ['\r', (driver) => lengthOf(pickedJson(driver))],
    '- Enter': ['-\r', (driver) => JSON.parse(pickedJson(driver))[0].length],
    '| Enter': ['j|\r', (driver) => lengthOf(pickedJson(driver))],
    '* yp': ['*yp', ({ copied }) => copied[0].split('\n').length - 1],
    yy: ['yy', ({ copied }) => lengthOf(copied[0])],
    S: [`S${pasted(file)}\r`, () => lengthOf(readFileSync(file, 'utf8'))],
    '!': [`!cat > ${pasted(file)}\r`, () => lengthOf(readFileSync(file, 'utf8'))],
    p: ['p', ({ opened }) => shown({ text: opened[0] })],
    v: ['v', ({ opened }) => shown({ text: opened[0] })],
    c: ['c.length\r', shown],
    '=': [`=${name}\r`, () => globalThis[name].length],
    t: ['t', ({ viewer }) => viewer.tabs[1].root.count],
    '| t': ['j|t', ({ viewer }) => viewer.tabs[1].root.count],
    'a user command': ['X', shown],
    'a lens': [' ', shown],
  };
}

function openSlow(whileReading) {
  const source = new SlowSource(RECORDS, 7, whileReading);
  return { source, driver: new Driver().addTab(() => source, CONFIG) };
}

describe.each(Object.keys(waysOut('')))('%s', (way) => {
  test('waits for a file that is being read', async () => {
    const [keys, countOf] = waysOut(join(folderWith(), 'out.json'))[way];
    const { source, driver } = openSlow('loading');
    driver.press(keys);
    source.deliver(20);
    driver.run();
    source.deliver();
    expect(countOf(await driver.run().idle())).toBe(50);
  });

  test('gives what an open pipe has given, and says so', async () => {
    const [keys, countOf] = waysOut(join(folderWith(), 'out.json'))[way];
    const driver = await openSlow('open').driver.press(keys).idle();
    expect(countOf(driver)).toBe(7);
    const { outcome } = driver.viewer;
    expect(outcome ? outcome.shortfall : driver.text).toMatch(/^open$|so far/);
  });
});

test('D waits too', async () => {
  const { source, driver } = openSlow('loading');
  driver.press('-j-D');
  expect(driver.viewer.tabs).toHaveLength(1);
  source.deliver();
  expect((await driver.idle()).text).toContain('before: (50)');
});

test('the wait has a bar, and Esc ends it with nothing written', async () => {
  const file = join(folderWith(), 'out.json');
  const { source, driver } = openSlow('loading');
  await driver.press(`S${pasted(file)}\r`).until(({ screen }) => screen.progress.length === 2);
  expect(driver.screen.progress[1].label).toBe('Waiting for the rest');
  driver.press(ESC);
  source.deliver();
  expect([driver.run().message, existsSync(file)]).toEqual(['Cancelled', false]);
});

test('a record that is whole already does not wait', () => {
  expect(openSlow('loading').driver.press('jj').pick()).toEqual({ id: 1 });
});

test('G goes on to the true end', async () => {
  const { source, driver } = openSlow('loading');
  expect(driver.press('G').path).toBe('$[6]');
  source.deliver();
  expect((await driver.idle()).path).toBe('$[49]');
});

test('a filtered root is copied and saved as it is shown', () => {
  const file = join(folderWith(), 'out.json');
  const driver = view({ users: RECORDS, other: 1 }).press(`&$.id > 47\ryyS${pasted(file)}\r`);
  const expected = { users: [{ id: 48 }, { id: 49 }] };
  expect(JSON.parse(driver.copied[0])).toEqual(expected);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(expected);
});

test('p has no limit on lines', () => {
  const lenses = [{ name: 'Many', render: () => new Array(2100).fill('x\n'.repeat(1000)) }];
  expect(view({}, { lenses }).press('p').opened[0]).toHaveLength(2 * 2_100_000);
});

describe('tabs on one file', () => {
  async function openFile(content, config) {
    const file = join(folderWith({ 'data.json': JSON.stringify(content) }), 'data.json');
    const source = await openDocument(file, {});
    onTestFinished(() => source.close());
    return { file, driver: new Driver().addTab(() => source, config) };
  }

  test.each(['jT', 'jt', 'jTjT'])('r after %s shows the rewritten file', async (keys) => {
    const { file, driver } = await openFile({ a: { b: ['old'] } });
    driver.press(keys);
    writeFileSync(file, JSON.stringify({ first: 0, a: { b: ['rewritten'] } }));
    await driver.press('r').idle();
    expect(driver.text).toContain('"rewritten"');
    expect(driver.text).not.toMatch(/old|first/);
  });

  test('r does not claim to refresh a copy', async () => {
    const { driver } = await openFile([1, 2]);
    expect(driver.press('&1\rtr').message).toMatch(/is a copy/);
  });

  test('the file is closed with the last tab that reads it', () => {
    const source = new SlowSource(RECORDS, 50);
    const driver = new Driver().addTab(() => source).press('jt\tQ');
    expect(source.closed).toBe(0);
    driver.press('Q');
    expect(source.closed).toBe(1);
  });

  test("a lens's when does not have the file parsed", async () => {
    const given = [];
    const lenses = [{ name: 'Shout', when: (value) => given.push(value) < 0, render: String }];
    const { driver } = await openFile(RECORDS, { lenses });
    driver.viewer.tab.root.node.value = () => expect.unreachable();
    expect(driver.press(' ').text).toContain('id: 0');
    expect(given[0][3].id).toBe(3);
  });
});

test.each([
  ['G', '$[49]'],
  ['Gk', '$[5]'],
  ['&$.id % 2 === 0\rG', '$[48]'],
  ['#&$.id % 2 === 0\rG', '$[48]'],
])('on an open pipe, %j leaves the cursor on %s in the end', async (keys, path) => {
  const { source, driver } = openSlow('open');
  driver.press(keys);
  source.deliver(20);
  driver.run();
  source.deliver();
  expect((await driver.run().idle()).path).toBe(path);
});

test('Enter does not cut short a save that is still waiting', async () => {
  const file = join(folderWith(), 'out.json');
  const { source, driver } = openSlow('loading');
  await driver.press(`S${pasted(file)}\rj\r`).until(({ path }) => path === '$[0]');
  source.deliver();
  await driver.until(({ viewer }) => viewer.outcome);
  expect(lengthOf(readFileSync(file, 'utf8'))).toBe(50);
});
