import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, cleanEnv, folderWith, KEY, runScry, Session } from '../support/terminal.js';
import { range } from '../support/viewer.js';

const FILES = {
  'a.json': '{"b":1.0,"0":9223372036854775807,"users":[{"name":"x"}]}',
  'b.yaml': 'from: yaml',
  'bad.json': '{\n  "a": 1,\n  "b": oops\n}',
  'empty.json': '',
  'folder/inside': '',
  'module.ts': 'export const answer: number = 42;',
};
const SCRY = `scry() { "${process.execPath}" "${BIN}" "$@"; }; `;

/** Runs a shell line with no terminal. */
function shell(line, cwd = folderWith(FILES)) {
  return spawnSync('bash', ['-c', SCRY + line], {
    cwd,
    env: cleanEnv(cwd),
    encoding: 'utf8',
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
}

const shellOnTerminal = (line, files = FILES) =>
  new Session('bash', ['-c', SCRY + line], { cwd: folderWith(files) });

describe('without the viewer', () => {
  test.each([
    [
      'scry a.json',
      '{\n  "b": 1.0,\n  "0": 9223372036854775807,\n  "users": [\n    {\n      "name": "x"\n    }\n  ]\n}\n',
    ],
    ['cat a.json | scry --print --at .users[0].name', '"x"\n'],
    ['scry <(cat a.json) --at /b', '1.0\n'],
    ["scry a.json --eval 'typeof $[0] + await $.users.length'", '"bigint1"\n'],
    ['scry a.json --at .users --lens yAmL', '- name: x\n'],
    ['scry --format yaml - < b.yaml --eval .from', '"yaml"\n'],
    ['scry --module module.ts --at answer', '42\n'],
    ['scry --version', expect.stringMatching(/^\d+\.\d+\.\d+\n$/)],
    ['scry --help', expect.stringContaining('--completion SHELL')],
    ["scry --eval 'new Array(1e6).fill(1)' | head -1; exit ${PIPESTATUS[0]}", '[\n'],
    [
      'eval "$(scry --completion bash)"; COMP_WORDS=(scry --lens ya); COMP_CWORD=2; _scry; echo $COMPREPLY',
      'yaml\n',
    ],
  ])('%s', (line, stdout) => {
    expect(shell(line)).toMatchObject({ stdout, stderr: '', status: 0 });
  });

  test.each([
    ['scry missing.json', 1, /missing\.json.*no such file/i],
    ['scry folder', 1, /folder.*(folder|directory)/],
    ['scry empty.json', 1, /empty\.json.*empty/],
    ['scry bad.json', 1, /line 3, column 8[^]*"b": oops\n +\^/],
    ['scry --strict b.yaml', 1, /line 1/],
    ['scry a.json --at .nope', 1, /\$ has no "nope"/],
    ['scry a.json --eval .x.y', 1, /--eval: TypeError/],
    ['scry a.json --lens hex', 1, /Hex lens does not apply/],
    ['scry a.json --pick', 1, /needs a terminal/],
    ['scry a.json > /dev/full', 1, /no space left/],
    ['scry a.json --config nope.ts', 1, /nope\.ts: no such file/],
    ['scry a.json --lens tabel', 2, /did you mean "Table"/],
    ['scry --prnt', 2, /did you mean "--print"/],
    ['scry --depth x', 2, /whole number/],
    ['scry --at', 2, /needs a PATH/],
    ['scry', 2, /no input/],
  ])('%s ends with status %i and one message', (line, status, message) => {
    const result = shell(line);
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });
});

describe('in the viewer', () => {
  test('each file is a tab, and Enter prints the pick exactly', async () => {
    const session = runScry(['a.json', 'b.yaml', '--depth', '1'], { cwd: folderWith(FILES) });
    await session.see(/1 a\.json +2 b\.yaml[^]*0: 9223372036854775807\n.*▸ users/);
    await session.leave('j-j-\r', '[\n  1.0,\n  9223372036854775807\n]');
    expect((await session.ended()).exitCode).toBe(0);
  });

  test('keys come from the terminal while both stdin and stdout are pipes', async () => {
    const session = shellOnTerminal(
      'x=$(cat a.json | scry --pick --at .users[0].name); echo "got $x"',
    );
    await session.see('$.users[0].name');
    await session.leave('\r', 'got "x"');
  });

  test('Ctrl+C ends with status 130', async () => {
    const session = runScry(['--demo']);
    await session.opened();
    session.type(KEY.ctrlC);
    expect(await session.ended()).toMatchObject({ exitCode: 130 });
    expect(session.isRestored).toBe(true);
  });

  test('a damaged file shows what came before the fault', async () => {
    await runScry(['bad.json'], { cwd: folderWith(FILES), columns: 120 }).see(
      /a: 1\n.*×.*line 3[^]*damaged/,
    );
  });

  test.each([
    ['the root', '', 1],
    ['the error row', 'G', 1],
    ['a selection that has it', 'G-k-', 1],
    ['a sound part', 'j', 0],
  ])('picking %s of a damaged file says whether the pick is whole', async (_, keys, status) => {
    const cwd = folderWith({ 'cut.json': '{"a":1,"list":[1,2' });
    const session = runScry(['cut.json'], { cwd });
    await session.see('list: Array(2)');
    await session.leave(`${keys}\r`);
    expect((await session.ended()).exitCode).toBe(status);
    expect(session.text.includes('scry: cut.json: ')).toBe(status === 1);
  });

  test('saving or copying what is damaged says so', async () => {
    const session = runScry(['bad.json'], { cwd: folderWith(FILES), columns: 120 });
    await session.opened();
    await session.press('Sout.json\r', 'to out.json, only as far as the damage');
    await session.press('yy', 'clipboard, only as far as the damage');
    expect(await session.press('jyy', 'Copied 1 ')).not.toContain('only as far');
  });

  test('a pipe is shown as it arrives, filtered as it grows, and leaves no spool file', async () => {
    const session = shellOnTerminal(
      'mkdir tmp; mkfifo go; (echo \'{"n":"one"}\'; echo plain; cat go; cat go) | TMPDIR=tmp scry',
    );
    await session.see(/"one"[^]*"plain"/);
    await session.press('&one\r', '1 match');
    writeFileSync(join(session.cwd, 'go'), '{"n":"other"}\n{"n":"one more"}\n');
    await session.see(/2 matches[^]*"one more"/);
    await session.leave('q');
    expect(readdirSync(join(session.cwd, 'tmp'))).toEqual([]);
  });

  test('--follow tracks growth and a rewrite, and keeps the position', async () => {
    const cwd = folderWith({ 'log.jsonl': '{"n":1}\n{"n":2}\n', 'state.json': '{"a":{"b":1}}' });
    const session = runScry(['--follow', 'log.jsonl', 'state.json'], { cwd });
    await session.opened();
    await session.press('EG', '$[1]');
    appendFileSync(join(cwd, 'log.jsonl'), '{"n":3}\n');
    await session.see(/n: 3[^]*\$\[2\]/);
    await session.press('\t:.a.b\r', '$.a.b');
    writeFileSync(join(cwd, 'state.json'), '{"new":0,"a":{"b":22}}');
    await session.see(/b: 22[^]*\$\.a\.b/);
  });

  test('a large file is indexed, searched and saved, also after it is deleted', async () => {
    const records = range(300_000).map((id) => ({
      id,
      name: id === 299_999 ? 'Zanzibär' : `user ${id}`,
      tags: ['a', 'b'],
    }));
    const cwd = folderWith({ 'big.json': JSON.stringify(records).replace('ä', '\\u00e4') });
    const session = runScry(['big.json'], { cwd });
    await session.opened();
    await session.press('/zanzibär\r', /1\/1[^]*\$\[299999\]\.name/);
    await session.press('ge600000j', '$[99999].tags[1]');
    await session.press('*', '1,800,001 selected');
    rmSync(join(cwd, 'big.json'));
    await session.press('*gSout.json\r', 'Saved');
    expect(JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8'))).toEqual(records);
  });

  test('a full disk while saving leaves the old file as it was', async () => {
    const files = { 'a.json': JSON.stringify(range(50_000)), 'out.json': 'precious' };
    const session = shellOnTerminal('ulimit -f 50; scry a.json', files);
    await session.opened();
    await session.press('Sout.json\ry', /Cannot write out\.json: file too large/);
    expect(readFileSync(join(session.cwd, 'out.json'), 'utf8')).toBe('precious');
    expect(readdirSync(session.cwd).filter((name) => name.startsWith('out'))).toEqual(['out.json']);
  });
});

describe('config', () => {
  const config = (name) => `import { defineConfig } from 'scry';
    export default defineConfig({ lenses: [{ name: '${name}', render: (value: unknown): string => '${name} ' + value }] });`;
  const project = () =>
    folderWith({
      'scry.config.ts': config('project'),
      '.config/scry/scry.config.mts': config('user'),
      'sub/n.json': '7',
    });

  test("a project's config is skipped with no terminal, unless it is named", () => {
    const cwd = project();
    expect(shell('cd sub; scry n.json --lens user', cwd)).toMatchObject({
      stdout: 'user 7\n',
      stderr: expect.stringContaining('not trusted'),
    });
    expect(shell('scry sub/n.json --config scry.config.ts --lens project', cwd).stdout).toBe(
      'project 7\n',
    );
    expect(shell('scry sub/n.json --no-config --lens user', cwd).status).toBe(2);
  });

  test.each([
    ['y', ' project  user  Pretty'],
    ['n', '\n user  Pretty'],
  ])('at a terminal it asks once, and remembers %s', async (answer, lenses) => {
    const cwd = project();
    const first = runScry(['sub/n.json'], { cwd });
    await first.see('[y/N]');
    first.type(`${answer}\r`);
    for (const open of [() => first, () => runScry(['sub/n.json'], { cwd })]) {
      const session = open();
      await session.see('$ ');
      await session.press(' ', lenses);
    }
  });

  test('a link to this scry in node_modules earns no trust', () => {
    expect(
      shell(
        `mkdir node_modules; ln -s "${join(BIN, '../..')}" node_modules/scry; scry sub/n.json`,
        project(),
      ).stderr,
    ).toContain('not trusted');
  });

  test('--init writes a config that loads, and never overwrites one', () => {
    expect(shell('scry --init && scry b.yaml --at from --lens words; scry --init')).toMatchObject({
      stdout: 'Wrote scry.config.ts\nyaml\n',
      stderr: 'scry: scry.config.ts exists already\n',
    });
  });

  test.each([
    [
      'c.cjs',
      'module.exports = { indnet: 1 }',
      'scry: c.cjs: unknown setting "indnet" (did you mean "indent"?)\n',
    ],
    ['c.mjs', 'export default { bell: 1 }', 'scry: c.mjs: bell must be true or false\n'],
    ['c.ts', 'throw new Error("broken")', 'scry: c.ts: Error: broken (c.ts:1)\n'],
  ])('a fault in %s is named with its file', (name, code, stderr) => {
    expect(shell(`scry --demo --config ${name}`, folderWith({ [name]: code }))).toMatchObject({
      stderr,
      status: 1,
    });
  });

  test("a config shares the program's modules", () => {
    const cwd = folderWith({
      'money.mjs': 'export class Money {}\nexport const price = new Money();',
      'c.ts':
        "import { Money } from './money.mjs'; export default { openers: [{ when: (value) => value instanceof Money, children: () => ({ cents: 5 }) }] }",
    });
    expect(shell('scry --config c.ts --module money.mjs --at price.cents', cwd).stdout).toBe('5\n');
  });
});

test.each(['app', 'ink'])(
  'the bytecode of %s is private, reused, and replaced if damaged',
  async (name) => {
    const cwd = folderWith({ 'a.json': '[1]', 'answer.mjs': 'export const answer = 42;' });
    const cache = join(cwd, `.cache/scry/${name}-bytecode-${process.version}-${process.arch}`);
    async function visit(args, text) {
      const session = runScry(args, { cwd, env: { XDG_CACHE_HOME: '' } });
      await session.see(text);
      await session.press('?', 'Basics');
      await session.press(KEY.escape, text);
      session.type('q');
      expect((await session.ended()).exitCode).toBe(0);
      return statSync(cache);
    }
    const first = await visit(['a.json'], '0: 1');
    expect(first.mode & 0o777).toBe(0o600);
    expect((await visit(['--module', 'answer.mjs'], 'answer: 42')).ctimeMs).toBe(first.ctimeMs);
    truncateSync(cache, 1000);
    expect((await visit(['a.json'], '0: 1')).size).toBeGreaterThan(100_000);
  },
);

test('refuses more files than there can be tabs', async () => {
  const session = runScry(Array(101).fill('a.json'), { cwd: folderWith({ 'a.json': '1' }) });
  expect((await session.ended()).exitCode).toBe(2);
  expect(session.text).toContain('at most 100 files');
});
