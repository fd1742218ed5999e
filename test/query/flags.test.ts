// The flags for types, figures and cells, on the built command.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { parseFlags } from '#entry/cli/flags.js';
import { saved } from '../sources/files/support.js';

const COMMAND = ['bin/scry.cjs', '--no-config'];
const SALES = saved(
  'sales.csv',
  'day,region,amount,note\n01.02.24,north,"1,250",=1\n15.02.24,south,"2,5",\n02.03.24,north,(3),\n',
);

const scry = (...args) =>
  spawnSync(process.execPath, [...COMMAND, SALES, '--lens=csv', ...args], { encoding: 'utf8' });

test.each([
  [
    '--where=.amount>0 --where=.region<"o" --columns=day --columns=region',
    'day,region\n01.02.24,north\n',
  ],
  ['--limit=1 --limit=2 --columns=day', 'day\n01.02.24\n'],
  ['--agg=amount:sum --agg=region:distinct', 'count,amount_sum,region_distinct\n3,0.75,2\n'],
  [
    '--group=region --agg=amount:min --having=.count>1 --sort=region',
    'value,count,amount_min\nnorth,2,-3\n',
  ],
  [
    '--group=day:month --group=region --limit=1',
    'day,region,count\n2024-02-01T00:00:00.000Z,north,1\n',
  ],
  ['--type=amount:text --sort=amount:desc --columns=amount --limit=1', 'amount\n"2,5"\n'],
  ['--raw-cells --columns=note --limit=1', 'note\n=1\n'],
])('%s', (flags, stdout) =>
  expect(scry(...flags.split(' '))).toMatchObject({ stdout, stderr: '' }),
);

test.each([
  ['--agg=amount', 'FIELD:FIGURE'],
  ['--agg=amount:sum,amount:max', 'each with its own --agg'],
  ['--agg=amount:SUM,amount:max', 'each with its own --agg'],
  ['--agg=amount:p100', 'p1 to p99'],
  ['--type=amount:money', 'number-comma'],
  ['--type=amount:text --type=amount:size', 'both text and size'],
])('%s is refused', (flags, message) => {
  expect(scry(...flags.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

const ask = (file, ...args) =>
  spawnSync(process.execPath, [...COMMAND, file, '--lens=csv', ...args], { encoding: 'utf8' });

test('a figure says which records a blank cell has taken out of its formula', () => {
  const bank = saved('bank.csv', 'debit,credit\n5,\n,20\n1,3\n');
  const partial = ask(bank, '--agg=$.credit-$.debit:sum');
  expect(partial.stdout).toContain('\n3,2\n');
  expect(partial.stderr).toMatch(/2 cells, such as "NaN", had to be left out .*\|\| 0/);
  const whole = ask(bank, '--agg=($.credit||0)-($.debit||0):sum');
  expect(whole).toMatchObject({ stdout: expect.stringContaining('\n3,17\n'), stderr: '' });
});

test('+ gets a warning where it joins numbers that are strings', () => {
  const bills = saved('bills.csv', 'net,tax,name\n"1,000.5",20,a\n3,,b\n');
  expect(ask(bills, '--agg=($.net||0)+($.tax||0):sum').stderr).toContain(
    'net: + joined its cells as text',
  );
  const keys = ['--sort=$.net+"/"+$.tax', '--where=$.name+$.name'];
  expect(ask(bills, ...keys).stderr).toBe('');
  expect(ask(bills, '--agg=Number($.net)+Number($.tax):sum')).toMatchObject({
    stdout: expect.stringContaining('\n2,1023.5\n'),
    stderr: '',
  });
});

test('a query that misses a list two levels down names its path', () => {
  const har = saved('a.har', '{"log":{"version":"1","pages":[],"entries":[{"time":9}]}}');
  expect(ask(har, '--where=$.time > 5').stderr).toContain('try --at .log.entries');
  expect(ask(har, '--agg=time:sum').stderr).toContain('try --at .log.entries');
  expect(ask(har, '--at=.log', '--limit=1').stderr).toContain('try adding .entries to its path');
  const line = saved('line.json', '{"level":30,"request":{"items":[{"id":1}]}}');
  expect(ask(line, '--where=$.level > 40').stderr).toBe('');
});

test('a CSV row with more cells than the header is named', () => {
  const file = saved('long-row.csv', 'name,amount\nfood,20\nrent,1,150\nbus,3,\n');
  expect(ask(file, '--agg=amount:sum').stderr).toContain('cells beyond the header at line 3');
  expect(ask(saved('comma.csv', 'a,b\nx,1,\ny,2\n'), '--agg=b:sum').stderr).toBe('');
});

test.each([
  ['a,b\n"Best" of,2\n"Best" of, all,3\n', 'header at line 3'],
  ['a,b\n1,2\n"open,quote,3\n4,5\n6,7\n', 'header at line 3'],
  ['a,b\r1,2\r3,4,5\r', 'header at line 3'],
  ['a,b,\n1,2,\n3,4,note\n', /^$/],
])('the notice of a long row in %j', (text, notice) => {
  expect(ask(saved('rows.csv', text), '--limit=9').stderr).toMatch(notice);
});

test('a boolean and the word for it are never equal', () => {
  const file = saved('words.json', '[{"word":"true","flag":true,"path":"a.js"}]');
  const { stderr } = ask(file, '--where=$.word === true || $.flag == "true" || $.path === false');
  expect(stderr).toMatch(/^.*"true", never equal true\n.*true, never equal "true"\n$/);
});

test('no warning says that a test never holds if one rare cell has the right type', () => {
  const codes = Array.from({ length: 5000 }, (_, code) => ({ code: code === 3333 ? 'E' : code }));
  const file = saved('codes.json', JSON.stringify(codes));
  expect(ask(file, '--where=$.code !== "E"', '--agg=code:distinct')).toMatchObject({
    stdout: expect.stringContaining('\n4999,'),
    stderr: '',
  });
  expect(ask(file, '--group=$.code === "E"')).toMatchObject({
    stdout: 'value,count\nfalse,4999\ntrue,1\n',
    stderr: '',
  });
  const long = saved('long.csv', `id\n${'7\n'.repeat(30_000)}`);
  expect(ask(long, '--where=$.id === 7').stderr).toContain('(in a sample of the records)');
});

test('a test for equality with a value of the wrong type gets a warning', () => {
  const pino = saved('pino.jsonl', '{"level":30,"id":"7","n":1}\n{"level":50,"id":"8","n":"a"}\n');
  const never = ask(pino, '--where=$.level == "error" || 7 === $.id');
  expect(never.stderr).toContain('level: numbers, such as 30, never equal "error"');
  expect(never.stderr).toContain('id: strings, such as "7", never equal 7');
  const inFormula = ask(pino, '--group=$.id === -7 || $.level === `warn`');
  expect(inFormula.stderr).toMatch(/never equal -7\n.*never equal "warn"/);
  const possible = ask(pino, '--where=$.level == "50" && $.id == 8 && $.n === "a"');
  expect(possible).toMatchObject({ stdout: 'level,id,n\n50,8,a\n', stderr: '' });
});

test('--having needs groups, and each --limit must be a number', () => {
  expect(() => parseFlags(['--having=true'])).toThrow('needs --group or --agg');
  expect(() => parseFlags(['--limit=x', '--limit=1'])).toThrow('whole number');
  expect(() => parseFlags(['--limit=1', '--limit=2.5'])).toThrow('whole number');
  expect(parseFlags(['--limit=5', '--limit=3']).limit).toBe('3');
});

test('a pipe whose later record changes a type writes no row twice, and says so', async () => {
  const child = spawn(process.execPath, [
    ...COMMAND,
    '--where=.n > 1',
    '--lens=jsonl',
    '--format=jsonl',
  ]);
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (output[name] += data));
  child.stdin.write('{"n":"1,000"}\n{"n":"7"}\n{"n":"1.5"}\n');
  await once(child.stdout, 'data');
  child.stdin.end('{"n":"2,5"}\n{"n":"3,5"}\n');
  await once(child, 'close');
  expect(output.stdout.match(/[\d.,]+/g)).toEqual(['1,000', '7', '1.5', '2,5', '3,5']);
  expect(output.stderr).toContain('changed the type of a column');
});
