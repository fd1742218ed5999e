import { expect, test } from 'vitest';
import { plainText } from '#core/text/spans.js';
import { recordInLine } from '#sources/files/log/log-line.js';
import { read } from '../support.js';

const record = (line) => JSON.parse(recordInLine(line));
const log = async (...lines) => (await read('a', lines.join('\n'), { format: 'log' })).root;

test.each([
  ['- - [T] "" 400 0 "-" "-"', { status: 400, request: '' }],
  ['- - [T] "-" 408 0', { status: 408 }],
  ['- - [T] "\\x16\\x03" 400 157', { status: 400, request: '\\x16\\x03' }],
  ['- - [T] "GET /a b HTTP/1.1" 400 1', { method: 'GET', url: '/a b' }],
  ['- - [T] "GET /old" 000 1', { url: '/old', status: 0 }],
  ['- - [T] "CONNECT a.test:443 HTTP/1.1" 405 1', { method: 'CONNECT', url: 'a.test:443' }],
  ['- ann lee [T] "PROPFIND /a\\"b HTTP/1.1" 207 1', { user: 'ann lee', method: 'PROPFIND' }],
  ['- - [T] "GET /?q={"a":1} HTTP/1.1" 500 1', { status: 500 }],
  ['- - [T] "GET / HTTP/1.1" 500 1 "-" "ua" {"id":1}', { status: 500, id: 1 }],
  ['id7 ann [T] "GET / HTTP/1.1" 200 1', { ident: 'id7', user: 'ann' }],
])('the access line %j', (rest, fields) => {
  const line = `::1 ${rest.replace('[T]', '[04/Mar/2024:10:00:00 +0000]')}`;
  expect(record(line)).toMatchObject({ address: '::1', ...fields });
});

test.each([
  ['a=1 cached b=2', { a: '1', cached: true, b: '2' }],
  ['level=warn msg=disk is full n=1', { level: 'warn', msg: 'disk is full', n: '1' }],
  ["a='x, y' b=it's", { a: 'x, y', b: "it's" }],
  ['a="say "hi" now" b="5" disk"', { a: 'say "hi" now', b: '5" disk' }],
  ['a="x" dry b="cut sho', { a: 'x', dry: true, b: 'cut sho' }],
  ['user=User(id=1, name=bob) tags=[a b]', { user: 'User(id=1, name=bob)', tags: '[a b]' }],
  ['level=warn body={"a": "b c"} n=1', { level: 'warn', body: { a: 'b c' }, n: '1' }],
  ['level=error msg=connection refused n=1', { level: 'error', msg: 'connection refused', n: '1' }],
  ['level=error status=500 not found', { level: 'error', status: '500', not: true, found: true }],
  [
    'ERROR cannot set level=debug for=db',
    { level: 'ERROR', message: 'cannot set', _level: 'debug', for: 'db' },
  ],
  [
    'ERROR bad {"a":{"level":1},"level" : 3}',
    { level: 'ERROR', message: 'bad', a: { level: 1 }, _level: 3 },
  ],
  ['INFO {"level":"warn"}', { _level: 'INFO', level: 'warn' }],
  ['a=1, b=2, c=3', { a: '1', b: '2', c: '3' }],
  ['saved User(id=1, ok=1) a=1 b=2', { prefix: 'saved User(id=1, ok=1)', a: '1', b: '2' }],
  [
    '10:00:00 WARN slow a=1 b=2',
    { time: '10:00:00', level: 'WARN', message: 'slow', a: '1', b: '2' },
  ],
  ['web | error: down {"a":1}', { prefix: 'web', level: 'error', message: 'down', a: 1 }],
])('the line %j', (line, fields) => {
  expect(record(line)).toEqual(fields);
});

test.each([
  'INFO saved User(id=1, name=bob, age=3)',
  'got {id=1, name=bob, age=3}',
  'INFO moved id=1 to list=2',
  'ERROR job failed, time=35 is over limit=30 so we stop',
])('%j is not logfmt', (line) => {
  expect(recordInLine(line)).toBeUndefined();
});

test('objects after a sentence are one record', async () => {
  expect((await log('INFO changed {"a":1} {"a":2}')).size).toBe(1);
});

test('each object on a line is a record, with the prefix of the line', async () => {
  const root = await log('w | {"a":"}{"}{"a":2} {"a":3} end', 'x {y} {"a":4}');
  expect(root.value()).toEqual([
    { prefix: 'w', a: '}{' },
    { prefix: 'w', a: 2 },
    { prefix: 'w', a: 3, suffix: 'end' },
    { prefix: 'x {y}', a: 4 },
  ]);
});

test.each([
  ['2025-03-01 10:00:02 ERROR lost', '2025-03-01 10:00:02 ERROR lost'],
  ['web | Mar  1 10:00:02 \x1b[31mERROR\x1b[0m lost', 'Mar  1 10:00:02 ERROR web lost'],
  [
    '{"__REALTIME_TIMESTAMP":"x","PRIORITY":"3","_PID":"1","_COMM":"a","MESSAGE":[104,105]}',
    'ERROR a hi',
  ],
])('the row of %j has its level in colour', async (line, text) => {
  const summary = (await log(line)).children.at(0).summary(false, 80);
  expect(plainText(summary)).toBe(text);
  expect(summary).toContainEqual({ text: 'ERROR', tone: 'error' });
});

test.each([
  [
    ['ERROR a', 'Traceback (most recent call last):', '  File "a"', 'KeyError: 1', 'bye'],
    [1, 2, 3],
  ],
  [
    ['a | {"n":1}', 'a | Error: x', 'b | {"n":2}', 'b |   at g', 'a |   at f', 'a | {"n":3}'],
    [1, 4],
  ],
  [['10:00:00 [a] ERROR x', '10:00:01 [b] ERROR y', '\tat g'], []],
  [['10:00:00 [7] ERROR:  x', '10:00:00 [7] STATEMENT:  y', '10:00:01 [7] LOG:  z'], [1]],
  [
    ['ERROR a', 'java.lang.IllegalStateException: bad id=1 state=X', '\tat f', 'a=1 b=2'],
    [1, 2],
  ],
  [['{"n":1}', 'listening', 'ready'], []],
])('the stack trace of the first of %j', async (lines, indexes) => {
  const { children } = await log(...lines);
  expect(children.continuationOf(0).map(({ index }) => index)).toEqual(indexes);
});
