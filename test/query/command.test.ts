import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { flagsFor, Query } from '#query/query-bundle.js';
import { finish } from '#core/task.js';
import { Pattern } from '#core/search/pattern.js';
import { opened, read, saved } from '../sources/files/support.js';
import { group, keysOf, limit, run, sort, where } from './support.js';

const COMMAND = ['bin/scry.cjs', '--no-config'];
const REQUESTS = [
  { path: '/a', ms: 20, user: { 'full name': "O'Neil" } },
  { path: '/b', ms: 5, tags: ['x\ty'] },
  { path: '/a', ms: 100 },
];
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const requests = saved('requests.jsonl', lines(REQUESTS));

const scry = (args, input = '') =>
  spawnSync(process.execPath, [...COMMAND, ...args], { input, encoding: 'utf8' });

describe('the flags', () => {
  test('apply in their own order, and the first sort decides', () => {
    const flags = ['--limit=2', '--sort=path:desc', '--sort=ms:desc', '--where=.ms > 1'];
    const { stdout } = scry([requests, ...flags]);
    expect(stdout).toBe(`${JSON.stringify([REQUESTS[1], REQUESTS[2]], null, 2)}\n`);
  });

  test('find the records of an object that also has other values, or say why not', () => {
    const records = Object.fromEntries([...'abcde'].map((name, x) => [name, { x }]));
    const filtered = (value) => scry(['--where=$.x>3', '--lens=jsonl'], JSON.stringify(value));
    expect(filtered({ ...records, v: 3 })).toMatchObject({
      stdout: '{"key":"e","x":4}\n',
      stderr: '',
    });
    expect(filtered({ v: 3, ...records }).stderr).toContain('taken as one record');
    expect(filtered({ a: {}, x: {} }).stderr).toContain('taken as a list of its values');
    expect(filtered({ x: 1, user: {} })).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });

  test('name the records of a lock file, when given its root', () => {
    const { status, stderr } = scry(['package-lock.json', '--group', 'license']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('try --at .packages')]);
  });

  test('take JavaScript in place of a field, from bytes and from nodes alike', () => {
    const bySize = ['--group', '$.ms > 10 ? "slow" : $.tags.length', '--lens', 'csv'];
    const byName = ['--sort', '$.user["full name"].length:desc', '--columns', 'ms', '--lens=csv'];
    for (const source of [[requests], [requests, '--eval', '[...$]']]) {
      expect(scry([...source, ...bySize]).stdout).toBe('value,count\nslow,2\n1,1\n');
      expect(scry([...source, ...byName]).stdout).toBe('ms\n20\n5\n100\n');
    }
  });

  test.each([
    ['$.ms +', 'is neither a field nor JavaScript'],
    ['round($.ms)', 'may use no variable but $'],
    ['$.ms = 1', 'must not assign'],
  ])('refuse to group by %s', (formula, cause) => {
    const { status, stderr } = scry([requests, '--group', formula]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
  });

  test("read a named record's name as its key, unless it has one", () => {
    const file = saved('named.json', '{"x/a":{"v":1},"y/a":{"v":2},"b":{"v":3,"key":"own/a"}}');
    const flags = ['--where', '$.key.endsWith("/a")', '--sort', 'key:desc', '--columns', 'v,key'];
    expect(scry([file, ...flags, '--lens', 'csv']).stdout).toBe('v,key\n2,y/a\n1,x/a\n3,own/a\n');
    const map = ['--eval', 'new Map([["a", 1], ["b", 2]])', '--where', '$.key > "a" && $ > 1'];
    expect(scry([file, ...map, '--lens', 'csv']).stdout).toBe('key,value\nb,2\n');
  });

  test("take an object of many tuples for a list, as bun.lock's packages are", () => {
    const packages = Array.from({ length: 10 }, (_, index) => [`p${index}`, [`v${index % 2}`, {}]]);
    const file = saved('bun.lock', JSON.stringify(Object.fromEntries(packages)));
    expect(scry([file, '--group', '[0]', '--lens', 'csv']).stdout).toBe(
      'value,count\nv0,5\nv1,5\n',
    );
  });

  test('give the table lens its columns in their order, also one that the first row lacks', () => {
    const { stdout } = scry([requests, '--columns', 'tags,ms', '--lens', 'table']);
    expect(stdout).toMatch(/^# +tags +ms\n/);
  });

  test('apply after --eval, to the list at --at', () => {
    const flags = ['--eval', '({ all: $ })', '--at', 'all', '--group', 'path', '--lens', 'csv'];
    expect(scry([requests, ...flags]).stdout).toBe('value,count\n/a,2\n/b,1\n');
  });

  test('keep the cells of CSV as they are', () => {
    const csv = saved('a.csv', 'Net price;a.b\n10,5;"x\ty"\n;none\n-9,25;z\n');
    const { stdout } = scry([
      csv,
      '--sort',
      'Net price',
      '--columns',
      'a.b,Net price',
      '--lens',
      'csv',
    ]);
    expect(stdout).toBe('a.b,Net price\nz,"-9,25"\n"x\ty","10,5"\nnone,\n');
  });

  test.each([
    [['--where', '$.ms >'], 1, /--where: SyntaxError/],
    [['--where', '$.ms > limt'], 1, /--where: ReferenceError: limt is not defined/],
    [['--where', '$.end-date > 1'], 1, /date is not defined.*\$\["end-date"]/],
    [['--at', '[0].user', '--limit', '1'], 1, /need a list/],
    [['--sort', 'pth'], 0, /unknown field "pth" \(did you mean "path"\?\)/],
  ])('say what is wrong with %j', (flags, status, message) => {
    expect(scry([requests, ...flags])).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });

  test('write no more than a header where nothing matches', () => {
    const none = (lens) => scry([saved('a.csv', 'a,b\n1,2\n'), '--where=false', '--lens', lens]);
    expect(none('csv').stdout).toBe('a,b\n');
    expect(none('table')).toMatchObject({ status: 0, stdout: '' });
  });

  test('keep the names of named records', () => {
    const { stdout } = scry(['--where=.n > 1', '--lens=jsonl'], '{"x":{"n":1},"y":{"n":2}}');
    expect(stdout).toBe('{"key":"y","n":2}\n');
  });

  test('print nothing of a damaged file', () => {
    const { status, stdout } = scry([saved('a.json', '[{"a":1},{"a":'), '--where', 'true']);
    expect([status, stdout]).toEqual([1, '']);
  });

  test('that are given for some steps have the result of those steps', async () => {
    const { root } = await read('a.jsonl', lines(REQUESTS));
    const columns = { kind: 'columns', fields: [['user', 'full name'], ['ms']] };
    const chains = [
      [sort('ms', true), where("$.ms > 1 // it's"), sort('path'), limit(2), columns],
      [sort('ms'), { kind: 'match', pattern: new Pattern("o'n|^/b") }, group('path')],
      run(root, group('tags')).drillInto(1).steps,
    ];
    for (const steps of chains) {
      const command = `"${process.execPath}" ${COMMAND.join(' ')} ${requests} ${finish(flagsFor(run(root, ...steps))).flags}`;
      const { stdout } = spawnSync('sh', ['-c', command], { encoding: 'utf8' });
      expect(JSON.parse(stdout), command).toEqual(run(root, ...steps).node.value());
    }
    expect(finish(flagsFor(run(root, limit(1), sort('ms'))))).toEqual({
      reason: 'the flags apply a limit last',
    });
  });
});

test('a running program gets the same warnings, and an empty table is no error', () => {
  const program = saved('jobs.cjs', 'globalThis.jobs = [{ id: 1 }]; debugger;');
  const queried = (...flags) => scry(['--run', program, '--eval', 'jobs', '--print', ...flags]);
  expect(queried('--sort', 'idd').stderr).toContain('unknown field "idd"');
  expect(queried('--where', '.id > 1', '--lens', 'table')).toMatchObject({ status: 0, stdout: '' });
});

test('--eval gives for a filter on a file what JavaScript gives', () => {
  const evaluated = (expression) => scry([requests, '--eval', expression]);
  const { stdout } = evaluated('.filter(({ ms }) => ms > 10).map((each) => each.ms)');
  expect(JSON.parse(stdout)).toEqual([20, 100]);
  expect(evaluated('.filter((each) => each.user.id)').stderr).toContain('TypeError');
});

describe('from a pipe that stays open', () => {
  function piped(...args) {
    const child = spawn(process.execPath, [...COMMAND, ...args]);
    onTestFinished(() => void child.kill());
    let output = '';
    child.stdout.on('data', (data) => (output += data));
    const shows = (text) => vi.waitFor(() => expect(output).toBe(text), { timeout: 30_000 });
    return { stdin: child.stdin, shows, closed: once(child, 'close') };
  }

  test('each match is written as it comes, and a limit ends the wait', async () => {
    const { stdin, shows, closed } = piped('--where', '.ms > 10', '--limit=2', '--lens=jsonl');
    stdin.write(lines([REQUESTS[0]]));
    await shows(lines([REQUESTS[0]]));
    stdin.write(lines(REQUESTS.slice(1)));
    expect(await closed).toEqual([0, null]);
    await shows(lines([REQUESTS[0], REQUESTS[2]]));
  });

  test('the first record is written once, though the pipe ends with the second', async () => {
    const { stdin, shows, closed } = piped('--where', '.ms > 1', '--lens=jsonl');
    stdin.write(lines([REQUESTS[0]]));
    await shows(lines([REQUESTS[0]]));
    stdin.end(lines([REQUESTS[1]]));
    await closed;
    await shows(lines(REQUESTS.slice(0, 2)));
  });

  test('an array is closed when the pipe is', async () => {
    const { stdin, shows } = piped('--where', '.ms < 10');
    const whole = JSON.stringify([REQUESTS[1]], null, 2);
    stdin.write(lines(REQUESTS));
    await shows(whole.slice(0, -2));
    stdin.end();
    await shows(`${whole}\n`);
  });
});

test('of a file that grows, only the new records are read', async () => {
  const numbered = (from, count) =>
    Array.from({ length: count }, (_, at) => ({ n: (from + at) % 50 }));
  const path = saved('growing.jsonl', lines(numbered(0, 300)));
  const source = await opened(path);
  await source.settled();
  const tested = [];
  const scope = createContext({ tested });
  const steps = [where('tested.push($.n) && $.n < 49'), sort('n')];
  const query = steps.reduce((each, step) => each.with(step), Query.over(source.root, { scope }));
  finish(query.run());

  appendFileSync(path, lines(numbered(300, 2)));
  source.refresh();
  await source.settled();
  finish(query.run());
  expect(tested).toHaveLength(302);
  expect(keysOf(query.node).slice(5, 8)).toEqual([250, 300, 1]);
});
