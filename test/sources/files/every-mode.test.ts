import { describe, expect, test } from 'vitest';
import { read } from './support.js';

describe.each([
  ['the viewer', true],
  ['printing', false],
])('in %s', (_mode, interpretsLines) => {
  const open = (name, text) => read(name, text, { interpretsLines });

  test.each([
    ['a.ini', '[app]\nversion = 1.10\nport = 80\n', { app: { version: '1.10', port: '80' } }],
    ['a.ini', '; note\nname = x\n', { name: 'x' }],
    ['a.npmrc', 'fund=false\n', { fund: 'false' }],
    ['a.properties', 'port: 010\n', { port: '010' }],
    ['a.gitconfig', '[core]\n\tbare = true\n', { core: { bare: 'true' } }],
    ['a.editorconfig', 'root = true\n[*]\nsize = 2\n', { root: 'true', '*': { size: '2' } }],
  ])('the name %s decides for %j', async (name, text, value) => {
    const { root, assumptions } = await open(name, text);
    expect([root.value(), assumptions]).toEqual([value, []]);
  });

  test.each([
    ['a.md', '---\ntitle: Shopping\n---\n# Today\n- tea\n'],
    ['a.md', 'Note: see below\nand more: here: too\n'],
    ['a.js', 'start: run()\n'],
    ['a.py', 'a,b\nc,d\n'],
  ])('%s with %j is lines, without a notice', async (name, text) => {
    const { root, assumptions } = await open(name, text);
    expect([root.value(), assumptions]).toEqual([text.trimEnd().split('\n'), []]);
  });

  test.each([
    ['name: api\nport: 80 # the default\n', { name: 'api', port: 80 }],
    ['name: api\nport: 80 #default\n', { name: 'api', port: 80 }],
    ['port: 80\nname: api # short\n', { name: 'api', port: 80 }],
  ])('%j is guessed to be YAML, and a notice names the comment', async (text, value) => {
    const { root, assumptions } = await open('a', text);
    expect(root.value()).toEqual(value);
    expect(assumptions).toContain('took the text after # at line 2 as a comment');
  });

  test('a table under a title is guessed to be CSV', async () => {
    const { root, assumptions } = await open('a', 'Our staff\nname,city\nAnn,Oslo\nBo,Rome\n');
    expect(root.value()[1]).toEqual({ name: 'Bo', city: 'Rome' });
    expect(assumptions).toContain('skipped the title "Our staff" (see --header)');
  });

  test.each(['a', 'a.log'])('lines of %s may end in a carriage return', async (name) => {
    const { root, assumptions } = await open(name, 'up\r{"a":1}\r{"a":2}\rdown\r');
    expect(root.value()).toEqual(['up', { a: 1 }, { a: 2 }, 'down']);
    expect(assumptions).toContain('took carriage returns as line ends');
  });

  test.each(['a', 'a.json', 'a.log'])('%s may be a JSON text sequence', async (name) => {
    expect((await open(name, '\x1e{"a":1}\n')).root.value()).toEqual([{ a: 1 }]);
    const { root } = await open(name, '\x1e{\n"a":1}\n\x1e{"a":\x1e2\n');
    expect(root.value()).toEqual([{ a: 1 }, '{"a":', 2]);
  });
});

test('a carriage return inside a line, or in a guessed table, is left alone', async () => {
  expect((await read('a.log', '1%\r2%\ndone\n')).root.value()).toEqual(['1%\r2%', 'done']);
  expect((await read('a', 'a,b\r1,"x\ry"\r')).root.value()).toEqual([{ a: '1', b: 'x\ry' }]);
});
