import { appendFileSync, writeFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { settle } from '#core/task.js';
import { stepsOfFlags } from '#query/flags/steps.js';
import { warningsAbout } from '#query/flags/warnings.js';
import { mergeLogs } from '#query/merge/merge-logs.js';
import { Query } from '#query/query.js';
import { opened, pipe, read, saved, until, folder } from '../sources/files/support.js';
import { Driver, pasted } from '../support/viewer.js';
import { writeJson } from '#core/write/json.js';

const LOG = [
  '2025-03-01 10:00:01 INFO took job 7',
  'web | {"level":"ERROR","message":"no reply","status":504}',
  'web | Error: timeout',
  'web |     at call (a.js:1:1)',
  '2025-03-01 10:00:02 ERROR lost job 7',
  'bye',
];
const RECORD = { prefix: 'web', level: 'ERROR', message: 'no reply', status: 504 };
const AS_LOG = { interpretsLines: true };

/** A file is scanned as bytes, and a short pipe is read as nodes. */
const OPENERS = {
  file: () => read('a.log', LOG.join('\n'), AS_LOG),
  async pipe() {
    const { opening, writer } = pipe('a.log', AS_LOG);
    writer.end(LOG.join('\n'));
    const source = await opening;
    await source.settled();
    return source;
  },
};

describe.each(process.platform === 'win32' ? ['file'] : ['file', 'pipe'])(
  'lines of a %s',
  (kind) => {
    async function ask(flags) {
      const { root } = await OPENERS[kind]();
      const query = Query.over(root).withAll((await settle(stepsOfFlags(flags, root))).result);
      await settle(query.run());
      const warnings = (await settle(warningsAbout(query))).result;
      return { rows: JSON.parse([...writeJson(query.node, { indent: 0 })].join('')), warnings };
    }

    test.each([
      ['$.level === "ERROR"', [RECORD, LOG[4]]],
      ['$.prefix === "web"', [RECORD, LOG[2], LOG[3]]],
      ['$.time > "2025-03-01 10:00:01"', [LOG[4]]],
      ['$.includes("job")', [LOG[0], LOG[4]]],
      ['typeof $ === "string" && $.level === "ERROR" && $.endsWith("7")', [LOG[4]]],
      ['$ === "bye" || $.message === "took job 7"', [LOG[0], 'bye']],
    ])('pass %s, and stay strings', async (where, expected) => {
      expect((await ask({ where: [where] })).rows).toEqual(expected);
    });

    test.each([
      ['$.status > 500', ['passed over 5 lines of text that have no such fields']],
      ['$.message', ['passed over 1 line of text that has no such fields']],
      ['$.length > 3', []],
    ])('that %s cannot test are counted', async (where, expected) => {
      expect((await ask({ where: [where] })).warnings).toEqual(expected);
    });

    test.each([
      [{ sort: ['status'] }, 'put last 5 lines of text'],
      [{ group: ['status'] }, 'counted under null 5 lines of text'],
      [{ agg: ['status:sum'] }, 'counted 5 lines of text'],
      [{ where: ['$.includes("o")'] }, 'left out 1 record for which the test threw TypeError'],
    ])('that %j cannot use are counted', async (flags, warning) => {
      expect((await ask(flags)).warnings).toEqual([expect.stringContaining(warning)]);
    });

    test('have no other fields, not even those of every object', async () => {
      expect((await ask({ columns: ['level,constructor'], limit: '1' })).rows).toEqual([
        { level: 'INFO' },
      ]);
    });

    test('have columns, and are grouped by them', async () => {
      expect((await ask({ columns: ['level,message'], limit: '1' })).rows).toEqual([
        { level: 'INFO', message: 'took job 7' },
      ]);
      expect((await ask({ group: ['level'] })).rows).toContainEqual({ value: 'ERROR', count: 2 });
    });
  },
);

test.each([
  ['the tree', ['&', pasted('$.status > 500'), '\r']],
  ['the tree, by a pattern', ['&', pasted('no reply'), '\r']],
  ['the table', ['#', '&', pasted('$.status > 500'), '\r']],
])('a filter in %s shows the stack trace of a record that it keeps', async (_where, keys) => {
  const source = await OPENERS.file();
  const driver = await new Driver()
    .addTab(() => source)
    .press(...keys)
    .idle();
  expect(driver.text).toMatch(/Error: timeout *\n +at call \(a\.js:1:1\)/);
  expect(driver.text).not.toContain('job 7');
});

test('a stack trace that the filter keeps itself is shown once', async () => {
  const source = await OPENERS.file();
  const driver = new Driver().addTab(() => source);
  await driver.press('&', pasted('$.prefix === "web"'), '\r').idle();
  expect(driver.text.match(/Error: timeout/g)).toHaveLength(1);
});

test('a table is saved as CSV with the fields of its lines', async () => {
  const source = await read('a.log', `${LOG[0]}\nbye\n`, AS_LOG);
  const path = join(folder, 'table.csv');
  await new Driver()
    .addTab(() => source)
    .press('#', 'S', '\x15', pasted(path), '\r')
    .idle();
  expect(readFileSync(path, 'utf8').split(/\r?\n/)).toEqual([
    'time,level,message,value',
    '2025-03-01 10:00:01,INFO,took job 7,',
    ',,,bye',
    '',
  ]);
});

test("a line's own level wins over one in its data, from bytes as from nodes", async () => {
  const lines = [
    'ERROR cannot set level=debug for=db',
    'ERROR bad user {"level":3}',
    'web | {"level":3}',
  ];
  const { root } = await read('a.log', lines.join('\n'), AS_LOG);
  const query = Query.over(root).with({ kind: 'where', expression: '$.level === "ERROR"' });
  await settle(query.run());
  expect(query.node.value().map(({ _level }) => _level)).toEqual(['debug', 3]);
});

test.each(['$.status === 502', '$._status === "up"'])(
  'a pair after an access line does not hide its field: %s',
  async (expression) => {
    const line = (end) => `::1 - - [04/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" ${end}\n`;
    const { root } = await read('a.log', line('502 7 status=up') + line('200 8 rt=1'), AS_LOG);
    const query = Query.over(root).with({ kind: 'where', expression });
    await settle(query.run());
    expect(query.node.value()).toMatchObject([{ status: 502, _status: 'up' }]);
  },
);

describe('--merge', () => {
  async function merged(files, follow = false) {
    const paths = Object.entries(files).map(([name, text]) => saved(name, text));
    const sources = await Promise.all(
      paths.map((path) => opened(path, { ...AS_LOG, mayBeEmpty: true })),
    );
    const logs = Object.keys(files).map((name, at) => ({ name, source: sources[at] }));
    const source = await mergeLogs(logs, { follow });
    await source.settled();
    return { source, paths };
  }
  const event = (second) => `{"time":${1.7e12 + second * 1000},"n":${second}}\n`;
  const numbersOf = ({ root }) => root.value().map(({ n }) => n);

  test('orders the times of any format, and keeps a stack trace behind its record', async () => {
    const { source } = await merged({
      'a.log': '2025-03-01T10:00:02Z ERROR lost\n  at f\n2025-03-01T10:00:05Z INFO back\n',
      'b.log': '{"ts":1740823203,"file":"x.go"}\n{"ts":1740823201.5}\n',
      'c.csv': 'time\n2025-03-01T11:00:04+01:00\n',
      'd.log': '',
    });
    expect(source.root.value()).toEqual([
      { file: 'b.log', ts: 1740823201.5 },
      { file: 'a.log', time: '2025-03-01T10:00:02Z', level: 'ERROR', message: 'lost' },
      { file: 'a.log', message: '  at f' },
      { _file: 'b.log', ts: 1740823203, file: 'x.go' },
      { file: 'c.csv', time: '2025-03-01T11:00:04+01:00' },
      { file: 'a.log', time: '2025-03-01T10:00:05Z', level: 'INFO', message: 'back' },
    ]);
    expect(source.root.children.continuationOf(1)).toEqual([{ index: 2, text: '  at f' }]);
  });

  test("takes a line's own time before one in its data", async () => {
    const { source } = await merged({
      'a.log': '2025-03-01 10:00:09 WARN slow query time=35 n=2\n',
      'b.log': '2025-03-01 10:00:05 INFO saved {"time":"2030-01-01 00:00:00","n":1}\n',
    });
    expect(numbersOf(source).join()).toBe('1,2');
  });

  test('takes times without a year to be past, so that they cross New Year in order', async () => {
    const syslogTime = (days) =>
      new Date(Date.now() + days * 86_400_000)
        .toUTCString()
        .replace(/.*, (\d+) (\w+) \d+ (\S+).*/, '$2 $1 $3');
    const { source } = await merged({
      'a.log': `${syslogTime(0)} box a: {"n":2}\n${syslogTime(-300)} box a: {"n":1}\n${syslogTime(-360)} box a: {"n":0}\n`,
    });
    expect([numbersOf(source), source.assumptions]).toEqual([
      [0, 1, 2],
      [expect.stringContaining('past year')],
    ]);
  });

  test('says what it assumed about times', async () => {
    const { source } = await merged({
      'a.log': 'no time\n',
      'b.log': '03/04/2025, 10:00:00 INFO x\n',
      'c.log': '13/03/2025, 10:00:00 +0000 INFO y\n',
    });
    expect(source.root.value().map(({ file }) => file)).toEqual(['b.log', 'c.log', 'a.log']);
    expect(source.assumptions).toEqual([
      'found no times in a.log: those records come last',
      'took the times in b.log as UTC',
      'b.log: took the month to come before the day',
    ]);
  });

  test('sorts logs that take many batches, even one that is newest first', async () => {
    const all = Array.from({ length: 6000 }, (_, second) => second);
    const [even, odd] = [0, 1].map((rest) => all.filter((n) => n % 2 === rest).map(event));
    const { source } = await merged({ 'a.log': even.join(''), 'b.log': odd.reverse().join('') });
    expect(numbersOf(source)).toEqual(all);
  });

  test('gives the damage of a file after the records', async () => {
    const { source } = await merged({ 'a.log': event(1), 'b.csv': 'n,b\n2,x\n3,"cut' });
    expect([numbersOf(source), source.fault]).toEqual([
      [1, '2'],
      expect.stringMatching(/^b\.csv: a quoted/),
    ]);
  });

  test('follows appends, late records and a rewrite', async () => {
    const { source, paths } = await merged({ 'a.log': '', 'b.log': '' }, true);
    const shows = (numbers) => until(source, () => `${numbersOf(source)}` === `${numbers}`);
    appendFileSync(paths[0], event(1) + event(4));
    appendFileSync(paths[1], event(2));
    await shows([1, 2, 4]);
    appendFileSync(paths[1], event(3));
    await shows([1, 2, 3, 4]);
    appendFileSync(paths[0], event(5));
    expect(await shows([1, 2, 3, 4, 5])).not.toContain('replaced');
    writeFileSync(paths[0], event(6));
    await shows([2, 3, 6]);
    source.close();
  });
});
