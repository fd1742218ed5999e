import { appendFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { finish } from '#core/task.js';
import { plainText } from '#core/text/spans.js';
import {
  childrenOf,
  opened,
  pipe,
  printed,
  read,
  recordsByRuns,
  saved,
  shown,
  until,
} from './support.js';

const VIEWER = { interpretsLines: true };
const log = async (text) => (await read('a', `${text}\n`, { format: 'log' })).root;

test.each([
  ['web-1  | {"a":1}', '{"prefix":"web-1","a":1}'],
  ['\x1b[36mweb-1  | \x1b[0m{"a":1}', '{"prefix":"web-1","a":1}'],
  [
    '[pod/api/app] 2024-03-04T10:00:00Z {"a":1}',
    '{"prefix":"[pod/api/app]","time":"2024-03-04T10:00:00Z","a":1}',
  ],
  [
    'web-1  | 2024-03-04T10:00:00.123456789Z {"time":1}',
    '{"prefix":"web-1","_time":"2024-03-04T10:00:00.123456789Z","time":1}',
  ],
  ['0|app | 2024-03-04T10:00:00: {"a":1}', '{"prefix":"0|app","time":"2024-03-04T10:00:00","a":1}'],
  [
    'Mar  4 10:00:00 box node[7]: {"a":1}',
    '{"prefix":"box node[7]","time":"Mar  4 10:00:00","a":1}',
  ],
  ['[2024-03-04 10:00:00] {"a":1}', '{"time":"2024-03-04 10:00:00","a":1}'],
  ['at 2024-03-04 10:00:00 sent {"a":1}', '{"prefix":"at 2024-03-04 10:00:00 sent","a":1}'],
  [
    'web-1 | \x1b[0mGET /a?b=1 \x1b[32m200\x1b[0m 3.120 ms - 12\x1b[0m',
    '{"prefix":"web-1","method":"GET","url":"/a?b=1","status":200,"ms":3.120,"bytes":12,"request":"GET /a?b=1"}',
  ],
  ['POST / 304 - - 0.5 ms', '{"method":"POST","url":"/","status":304,"ms":0.5,"request":"POST /"}'],
  [
    '::1 - - [04/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" 404 7 "-" "curl/8" 0.003',
    '{"method":"GET","url":"/","status":404,"bytes":7,"time":"04/Mar/2024:10:00:00 +0000","address":"::1","agent":"curl/8","request":"GET / HTTP/1.1","suffix":"0.003"}',
  ],
  [
    '::1 - ann [04/Mar/2024:10:00:00 +0000] "GET / HTTP/2.0" 200 - rt=0.003 up=-',
    '{"method":"GET","url":"/","status":200,"time":"04/Mar/2024:10:00:00 +0000","address":"::1","user":"ann","request":"GET / HTTP/2.0","rt":"0.003","up":"-"}',
  ],
  [
    '::1 - - [04/Mar/2024:10:00:00 +0000] "GET / HTTP/2.0" 502 - status=up _status=1 bytes=3',
    '{"method":"GET","url":"/","status":502,"time":"04/Mar/2024:10:00:00 +0000","address":"::1","request":"GET / HTTP/2.0","__status":"up","_status":"1","bytes":"3"}',
  ],
  [
    'data: {"n":12345678901234567890,"n":1.0}',
    '{"prefix":"data","n":12345678901234567890,"n":1.0}',
  ],
  ['data:[{"a":1}]', '{"prefix":"data","value":[{"a":1}]}'],
  ['sent {"prefix":"+1"} to {ann}', '{"_prefix":"sent","prefix":"+1","suffix":"to {ann}"}'],
  [
    'a=1 msg="say \\"hi\\" \\x00" url=/?b=2 c=',
    '{"a":"1","msg":"say \\"hi\\" \\\\x00","url":"/?b=2","c":""}',
  ],
  ['db-1 | level=warn n=007', '{"prefix":"db-1","level":"warn","n":"007"}'],
  ['level=info body="{\\"a\\":1}"', '{"level":"info","body":"{\\"a\\":1}"}'],
  ['\x1b[32mready\x1b[0m', '"ready"'],
])('the line %j', async (line, expected) => {
  expect(shown((await log(line)).children.at(0))).toBe(expected);
});

test.each([
  'web-1 | ready',
  'web-1 | {"a":{"b":1}',
  'call({"a":1});',
  'a=1',
  'a=1 b=2 and more',
  'data: [DONE]',
  'GET / 200 took 3 ms',
  'GET / 200 007 ms - 1',
])('%j stays text', async (line) => {
  expect((await log(line)).value()).toEqual([line]);
});

describe('a log', () => {
  const TEXT = 'up\nweb | {"a":1,"b":2}\n{\n  "c": [3]\n}\nx=1 y=2\n';
  const RECORDS = ['up', { prefix: 'web', a: 1, b: 2 }, { c: [3] }, { x: '1', y: '2' }];

  test.each(['a', 'a.log'])(
    'named %s is records in the viewer, and lines for printing',
    async (name) => {
      const { root } = await read(name, TEXT, VIEWER);
      expect(printed(root)).toBe(JSON.stringify(RECORDS, null, 2));
      expect((await read(name, TEXT)).root.value()).toEqual([
        'up',
        'web | {"a":1,"b":2}',
        { c: [3] },
        'x=1 y=2',
      ]);
    },
  );

  test('is not taken for CSV, however regular its commas are', async () => {
    const lines = ['web | {"a":1,"b":2}', 'web | {"a":3,"b":4}'];
    expect((await read('a', lines.join('\n'))).root.value()).toEqual(lines);
  });

  test('gives workers the records that its nodes have', async () => {
    const root = await log(`${TEXT}\n\x1b[1mbold\r\n`.repeat(2000));
    expect(recordsByRuns(root, 30_000).map((json) => JSON.parse(json))).toEqual(root.value());
  });

  test('is followed', async () => {
    const path = saved('a.log', 'up\n');
    const source = await opened(path, VIEWER);
    for (const piece of ['web | {"a"', ':1}\n']) {
      appendFileSync(path, piece);
      source.refresh();
      await source.settled();
    }
    expect(shown(source.root)).toBe('["up",{"prefix":"web","a":1}]');
  });

  test.skipIf(process.platform === 'win32')(
    'grows in a pipe, after text or after indented JSON',
    async () => {
      for (const start of ['up\n', '{\n"a": 1\n}\n']) {
        const { opening, writer } = pipe('pipe', VIEWER);
        writer.write(start);
        const source = await opening;
        writer.write('web | {"b":2}\n');
        await until(source, () => shown(source.root).endsWith(',{"prefix":"web","b":2}]'));
        expect([source.completeness, source.fault]).toEqual(['open', undefined]);
        writer.end();
      }
    },
  );

  test('is searched by bytes, and for what is shown but not written', async () => {
    const lines = [
      'w | {"level":30}',
      'w | {"level": 50}',
      'con\x1b[1mnected',
      '{"level":"error"}',
      'x',
    ];
    const { children } = await log(lines.join('\n'));
    const seek = (text, from) =>
      finish(children.seek({ texts: [text], ignoreCase: false }, from, 1));
    expect([seek('ERROR', 0), seek('ERROR', 3), seek('connected', 0)]).toEqual([1, 3, 2]);
    expect([seek('prefix', 1), seek('absent', 3)]).toEqual([1, -1]);
    expect(childrenOf({ children }).map(({ alias }) => alias)).toEqual([
      'INFO',
      'ERROR',
      undefined,
      'ERROR',
      undefined,
    ]);
  });
});

describe('a closed row', () => {
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });

  async function summaryOf(line) {
    const record = (await log(line)).children.at(0);
    vi.stubEnv('TZ', 'Europe/Oslo');
    vi.useFakeTimers({ now: new Date('2024-03-04T20:00:00Z'), toFake: ['Date'] });
    expect(record.summary(true, 80)).toBeUndefined();
    return record.summary(false, 80);
  }

  test.each([
    [
      '{"level":30,"time":1709546400123,"pid":1,"hostname":"h","port":80,"msg":"up"}',
      '11:00:00.123 INFO  up  port: 80',
    ],
    [
      '{"name":"app","level":50,"err":{"message":"boom"},"msg":"down","time":"2024-03-03T10:00:00.000Z","v":0}',
      '2024-03-03 11:00:00.000 ERROR down  name: "app", err: "boom"',
    ],
    ['{"level":"\\u001b[33mwarn\\u001b[39m","message":"a\\nb\\u0007"}', 'WARN  a\\nb\\u0007'],
    ['web-1 | 2024-03-04T10:00:00.5Z {"level":20,"msg":"x"}', '11:00:00.500 DEBUG web-1 x'],
    ['web-1 | warn: disk low {"free":3}', 'WARN  web-1 disk low  free: 3'],
    [
      '{"level":30,"req":{"method":"GET","url":"/a"},"res":{"statusCode":404},"msg":"done"}',
      'INFO  done  req: "GET" "/a", res: 404',
    ],
    ['ts=1709546400.25 level=error msg="db down"', '11:00:00.250 ERROR db down'],
  ])('of %s', async (line, expected) => {
    expect(plainText(await summaryOf(line))).toBe(expected);
  });

  test('has its level in colour', async () => {
    expect(await summaryOf('{"level":50,"msg":"x"}')).toContainEqual({
      text: 'ERROR',
      tone: 'error',
    });
  });

  test.each(['{"level":10,"time":95}', '{"message":"hi","level":3}'])(
    'of %s, which no logger wrote, is as ever',
    async (line) => {
      expect(await summaryOf(line)).toBeUndefined();
    },
  );
});
