// What the viewer says when an answer needs a remark.
import { expect, test } from 'vitest';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { Driver, pasted, view } from '../support/viewer.js';

test('a test says how many matches lie inside those that it counts', () => {
  const call = (...args) => ({ type: 'call', args });
  const driver = view([call(call(call())), call()]).press('&', pasted('$.type == "call"'), '\r');
  expect(driver.text).toContain('2 matches');
  expect(driver.message).toBe('Not counted: 2 matches inside the rows that match');
});

test.each(['', '#'])('a test that cannot match says why, after %j', (keys) => {
  const driver = view([{ level: 30 }, { level: 50 }]).press(keys);
  driver.press('&', pasted('$.level == "error"'), '\r');
  expect(driver.message).toContain('level: numbers, such as 30, never equal "error"');
});

test.each(['', '#'])('so does a test that cannot fail, after %j', (keys) => {
  const driver = view([{ level: 30 }, { level: 50 }]).press(keys);
  driver.press('&', pasted('$.level !== "debug"'), '\r');
  expect(driver.message).toContain('never equal "debug"');
});

test('assumptions that do not fit the status line are all said once', () => {
  const assumptions = ['first', 'second', 'third'].map(
    (word) => `assumed a ${word} thing (see --x)`,
  );
  const open = (columns) =>
    new Driver({ columns }).addTab((reader) => ({ root: reader.node([1], ROOT_KEY), assumptions }));
  const narrow = open(80);
  expect(narrow.message).toBe(assumptions.join(' · '));
  expect(narrow.press('j').message).toBeUndefined();
  expect(open(200).message).toBeUndefined();
  assumptions.push('assumed a late thing');
  expect(narrow.press('k').message).toContain('a late thing');
});

test('groups by time name the key that changes their span', () => {
  const days = [{ day: '2024-01-05' }, { day: '2024-02-06' }];
  expect(view(days).press('#%').text).toContain('% day, month…');
});

test('f says when a list is too long for most methods', () => {
  const driver = view(new Uint8Array(1_000_001)).press('f0, 0\r');
  expect(driver.message).toContain('too long to try its built-in methods');
});

test('warnings hide neither an earlier message, nor a later one, nor a newer warning', () => {
  const driver = view([1]);
  const { viewer } = driver;
  viewer.fail(new Error('not saved'));
  viewer.tab.warn('long '.repeat(100));
  expect(driver.run().text).toContain('not saved');
  viewer.tab.warn('newer');
  viewer.say('The program has ended');
  expect(driver.run().text).toContain('The program has ended · newer');
  expect(driver.press('j').message).toBeUndefined();
});

test.each(['', '#'])('a test for equality runs a getter once for each record, after %j', (keys) => {
  let calls = 0;
  const record = () => ({
    id: 1,
    get level() {
      calls++;
      return 30;
    },
  });
  view([record(), record()]).press(keys, '&', pasted('$.level === "error"'), '\r');
  expect(calls).toBe(2);
});
