import { expect, test } from 'vitest';
import { plainText } from '#core/text/spans.js';
import { logSummary } from '#sources/files/log/summary.js';
import { readableTime } from '#sources/files/log/times.js';
import { rootOf } from '../support.js';

function summaryOf(record, room = 200) {
  const line = logSummary(rootOf(JSON.stringify(record)), room);
  return line && plainText(line);
}

test.each([
  [{ level: 30, msg: 'up', pid: 1, a: 1, b: 2 }, 'INFO  up  a: 1, b: 2'],
  [{ level: 30, msg: 7, message: 'up' }, 'INFO  up  msg: 7'],
  [{ level: 30, msg: 'up', req: { url: '/', method: 'GET', id: 1 } }, 'INFO  up  req: "GET" "/"'],
  [{ level: 30, msg: 'up', err: 'no' }, 'INFO  up  err: "no"'],
  [{ prefix: 'web warn: disk low', free: 3 }, 'WARN  web disk low  free: 3'],
  [{ prefix: 'web sent: mail', free: 3 }, undefined],
  [{ level: '30', msg: 'up' }, undefined],
  [{ severity: 30, msg: 'up' }, undefined],
])('%j is summarised as %j', (record, summary) => {
  expect(summaryOf(record)).toBe(summary);
});

test('fields that have no room are left out', () => {
  expect(summaryOf({ level: 30, msg: 'up', a: 1, b: 2 }, 14)).toBe('INFO  up  a: 1, …');
});

test('an epoch time is read in any unit, from 2001 to 2096', () => {
  const time = readableTime('2020-09-13T12:26:40Z');
  expect(time).toMatch(/^2020-09-1\d \d\d:\d\d:40\.000$/);
  expect(['1.6e9', '1.6e12', '1.6e18'].map(readableTime)).toEqual([time, time, time]);
  expect(['9e8', '4e9', '2020-13-45T12:26:40Z'].filter(readableTime)).toEqual([]);
  expect(readableTime(String(Date.now()))).toMatch(/\d\d:\d\d:\d\d\.\d{3}$/);
});

test("among merged logs, a web server's line has its status and the others' local time", () => {
  const time = '01/Mar/2024:11:00:14 +0100';
  const record = { file: 'a.log', method: 'GET', url: '/a', status: 502, bytes: 5, time };
  expect(plainText(logSummary(rootOf(JSON.stringify(record)), 200, true))).toBe(
    `${readableTime('2024-03-01T10:00:14Z')} 502   a.log GET /a  bytes: 5`,
  );
});
