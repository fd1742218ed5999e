// Runs the code blocks of the README and the manual, and follows their links.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BIN, cleanEnv, KEY, projectWith, ROOT, runNode, Session } from '../support/terminal.js';
import { PAGES, read } from './pages.js';

const BLOCKS = PAGES.flatMap((page) =>
  Array.from(read(page).matchAll(/^```(.*)\n([^]*?)^```$/gm), ([, language, code], index) => ({
    name: `${page}, block ${index + 1}`,
    page,
    language,
    code,
  })),
);
const blocksIn = (wanted) => BLOCKS.filter(({ language }) => language === wanted);

const snapshot = join(mkdtempSync(join(tmpdir(), 'scry-docs-')), 'heap');
beforeAll(() =>
  spawnSync(process.execPath, ['-e', 'v8.writeHeapSnapshot(process.argv[1])', snapshot]),
);
afterAll(() => rmSync(dirname(snapshot), { recursive: true }));

/** A project with the files that the examples name, and `scry` on its path. */
function exampleProject(files = {}) {
  const cwd = projectWith({
    'users.json': read('examples/users.json'),
    'package-lock.json': read('package-lock.json'),
    'bank.csv': read('examples/bank.csv'),
    'db.log': read('examples/db.log'),
    'compose.log': read('examples/compose.log'),
    'app.js': 'exports.port = 80;',
    ...files,
  });
  for (const name of ['app', 'before', 'after']) {
    symlinkSync(snapshot, join(cwd, `${name}.heapsnapshot`));
  }
  symlinkSync(BIN, join(cwd, 'scry'));
  return { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } };
}

function runShell(command, { cwd, env }) {
  return spawnSync('sh', ['-c', command], { cwd, env: cleanEnv(cwd, env), encoding: 'utf8' });
}

/** Leaves each viewer with Enter, or a console with Ctrl+D, and gives the exit status. */
async function useAndLeave(session) {
  const isAtPrompt = () => !session.isInViewer && /^\w+> ?$/m.test(session.text);
  const visits = () => session.raw.split('\x1b[?1049h').length - 1;
  const isShown = () => session.isInViewer && session.text.includes('scry');
  for (let left = 0; !session.hasEnded; left = visits()) {
    await session.see(() => (isShown() && visits() > left) || isAtPrompt() || session.hasEnded);
    if (isAtPrompt()) session.type(KEY.ctrlD);
    if (!isShown()) break;
    session.type(KEY.enter);
  }
  return (await session.ended()).exitCode;
}

// recipes.test.ts runs the recipes, and `text` is not code.
test('every block is of a known kind', () => {
  const languages = new Set(BLOCKS.map(({ language }) => language));
  expect([...languages].sort()).toEqual([
    'console',
    'js',
    'js repl',
    'sh',
    'sh recipe',
    'text',
    'ts',
  ]);
});

test.each(blocksIn('js'))('$name runs', async ({ code }) => {
  const session = runNode(['example.mjs'], exampleProject({ 'example.mjs': code }));
  expect(await useAndLeave(session), session.text).toBe(0);
});

test.each(blocksIn('js repl'))('$name works line by line', async ({ code }) => {
  const session = runNode(['-r', 'scry/register'], exampleProject());
  await session.see(/^> ?$/m);
  for (const line of code.trim().split('\n')) {
    session.type(`${line}\r`);
    await session.opened();
    await session.leave(`j${KEY.enter}`, /\n>\s*$/);
  }
  await session.press('x === Object.values(process)[0]\r', 'true\n>');
  expect(session.text).not.toContain('Uncaught');
});

const CONFIGS = Object.fromEntries(
  blocksIn('ts').map(({ code }, index) => [`config-${index}.mts`, code]),
);

test('the configs load', () => {
  const imports = Object.keys(CONFIGS).map((file, index) => `import c${index} from './${file}';`);
  const plugins = imports.map((_, index) => `c${index}`);
  const all = `${imports.join('\n')}\nexport default { plugins: [${plugins.join()}] };`;
  const project = exampleProject({ ...CONFIGS, 'all.ts': all });
  const { stdout, stderr } = runShell('scry --config all.ts users.json --at .rate', project);
  expect([stdout, stderr]).toEqual(['1.0\n', '']);
});

test('the configs have the right types', () => {
  const types = `--types node --typeRoots "${join(ROOT, 'node_modules/@types')}"`;
  const command = `"${join(ROOT, 'node_modules/.bin/tsc')}" --strict --noEmit --module node16`;
  const project = exampleProject(CONFIGS);
  const { status, stdout } = runShell(`${command} ${types} --skipLibCheck *.mts`, project);
  expect([status, stdout]).toEqual([0, '']);
});

// test/package runs the commands that start with npm.
const COMMANDS = blocksIn('sh')
  .flatMap(({ code }) => code.trim().split('\n'))
  .filter((line) => !line.startsWith('npm '));

/** An example's process id is anyone's, so one of the test's own takes its place. */
async function withOwnProcess(command) {
  if (!command.includes('--attach')) return command;
  const program = runNode([
    '--inspect-port=0',
    '-e',
    'setInterval(() => {}, 1e3); console.log("up")',
  ]);
  await program.see('up');
  return command.replace(/--attach(?: \d+)?/, `--attach ${program.child.pid}`);
}

test.each(COMMANDS)('%s', async (command) => {
  const finite = (await withOwnProcess(command)).replace('tail -f', 'cat');
  const session = new Session('sh', ['-c', finite], exampleProject());
  expect(await useAndLeave(session), session.text).toBe(0);
});

test.each(blocksIn('console'))('$name prints what it shows', ({ page, code }) => {
  const config = blocksIn('ts').find((block) => block.page === page);
  const project = exampleProject(
    code.includes('--config') ? { 'scry.config.ts': config.code } : {},
  );
  for (const [, command, output] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    expect(runShell(command, project).stdout, command).toBe(output);
  }
});

function anchorsOf(file) {
  const headings = Array.from(read(file).matchAll(/^#+ (.*)$/gm), ([, text]) => text);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

/** The relative links and pictures of a page, each with the file that it leads to. */
function linksOf(page) {
  const matches = read(page).matchAll(/(?:]\(|src(?:set)?=")(?!https:)([^)" ]+)[)"]/g);
  return Array.from(matches, ([, link]) => {
    const [path, anchor] = link.split('#');
    return { link, anchor, file: path ? join(dirname(page), path) : page };
  });
}

test.each(PAGES)('the links of %s lead somewhere, in the package too', (page) => {
  const shipped = ['README.md', ...JSON.parse(read('package.json')).files];
  const works = ({ file, anchor }) =>
    existsSync(join(ROOT, file)) &&
    shipped.includes(file.split('/')[0]) &&
    (!anchor || anchorsOf(file).includes(anchor));
  expect(linksOf(page).filter((link) => !works(link))).toEqual([]);
});

test('the README links to every page', () => {
  const linked = new Set(['README.md', ...linksOf('README.md').map(({ file }) => file)]);
  expect(PAGES.filter((page) => !linked.has(page))).toEqual([]);
});

test('the guide quotes checkout.js as it is', () => {
  expect(read('docs/guide/pausing.md')).toContain(read('examples/checkout.js'));
});
