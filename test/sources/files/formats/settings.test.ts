import dotenv from 'dotenv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatOfPath } from '#sources/files/formats/formats.js';
import { childrenOf } from '../support.js';
import { parsed, rows } from './support.js';

test.each([
  ['env', '.env .env.local .env.production.local prod.env app.env.example .ENV .env.gz'],
  ['ini', 'a.ini .npmrc .gitconfig .git/config .editorconfig a.properties a.service setup.cfg'],
  ['json', '.env.json'],
  [undefined, '.env.js vite.env.ts env config environment'],
])('%s is the format of %s', (format, names) => {
  for (const name of names.split(' ')) expect(formatOfPath(`/a/${name}`), name).toBe(format);
});

test('.env is read as dotenv reads it', () => {
  const values = fc.constantFrom(
    ...['', '1.10', ' a b ', 'a#b', 'a # b', '"a#b" # c', "'a\\nb'", '"a\\nb"', '"a\nB=b"', '`a`'],
    ...['"a\\"b"', '"C:\\d\\"', '{"a": "b"}', '"a" b', "it's", 'a=b', '${A}', '"open'],
  );
  const pairs = fc.tuple(fc.constantFrom('A=', 'export B=', ' c.d = ', '# E=', 'A='), values);
  const agrees = (lines) => {
    const text = lines.map((pair) => pair.join('')).join('\n');
    expect(parsed('env', text).root.value()).toEqual(dotenv.parse(text));
  };
  fc.assert(fc.property(fc.array(pairs), agrees));
});

test('what dotenv would pass over is shown, and ends a guess', () => {
  const { root, assumptions, rejection } = parsed('env', 'A=1\nnonsense\nA=x#y');
  const notes = childrenOf(root).map(({ note }) => note);
  expect(notes).toEqual(['duplicate key', 'not a setting', 'duplicate key']);
  expect(assumptions).toEqual(['line 2 is not a setting', 'a # ends the value at line 3']);
  expect(rejection).toBe('line 2 is not a setting');
});

test.each([
  [
    'a.ini',
    'top=1\n; c\n[s]\na = "b c"\nd: e=f\nflag\n',
    '{"top":"1","s":{"a":"b c","d":"e=f","flag":true}}',
  ],
  ['a.ini', '[p]\nk=1\nk=2\nl[]=3\n[p]\nk=4', '{"p":[{"k":["1","2"],"l":["3"]},{"k":"4"}]}'],
  [
    'setup.cfg',
    '[o]\nneeds =\n  a>=1 ; b\n  c=2\nd = 3\n  e = 4',
    '{"o":{"needs":"a>=1 ; b\\nc=2","d":"3\\ne = 4"}}',
  ],
  [
    '.npmrc',
    '@a:registry=https://b/\n//b/:_authToken=c=',
    '{"@a:registry":"https://b/","//b/:_authToken":"c="}',
  ],
  [
    '.editorconfig',
    'root = true\n[*.{js,[ch]}]\nsize = 2',
    '{"root":"true","*.{js,[ch]}":{"size":"2"}}',
  ],
  [
    '.gitconfig',
    '[remote "o"]\n\ta = "!b \\"#c\\"" \\\n d ; e\n\tbare',
    '{"remote \\"o\\"":{"a":"!b \\"#c\\"  d","bare":true}}',
  ],
  [
    'a.service',
    '[Service]\nRun=a \\\n  "b"\nEnv="c=d"',
    '{"Service":{"Run":"a \\"b\\"","Env":"\\"c=d\\""}}',
  ],
  [
    'tox.ini',
    '[t]\ne = A=1\n  B=2\n\n  # c\n  [x]\nq:"a=b"',
    '{"t":{"e":"A=1\\nB=2\\n\\n[x]","q":"\\"a=b\\""}}',
  ],
  ['a.ini', '[t]\na = 1\n  b = 2', '{"t":{"a":"1","b":"2"}}'],
  ['a.service', '[S]\nRun=a \\\n# b\n; c \\\n  d\nE=f', '{"S":{"Run":"a d","E":"f"}}'],
  ['a.desktop', '[D]\nPath=C:\\\nName=a', '{"D":{"Path":"C:\\\\","Name":"a"}}'],
  ['.gitconfig', '[a] b = c # d \\\n\te', '{"a":{"b":"c","e":true}}'],
  ['.npmrc', 'a=b;c\nd=e\\#f\ng="h\\ti"\nj: k=l', '{"a":"b","d":"e#f","g":"h\\ti","j: k":"l"}'],
  ['a.properties', 'a=b \nc=d\\', '{"a":"b ","c":"d"}'],
  ['a.properties', '! c\na\\ b c\\\n  d\ne:\\u00e9\\\\\n[f]', '{"a b":"cd","e":"é\\\\","[f]":""}'],
])('%s with %j', (fileName, text, expected) => {
  expect(rows('ini', text, { fileName })).toBe(expected);
});

test('a remark after an INI value is shown beside it, and a guess keeps it in the value', () => {
  const text = 'a = "b ; c" ; d\ne = f;g #fff';
  const { root } = parsed('ini', text);
  expect([root.value(), childrenOf(root)[0].note]).toEqual([{ a: 'b ; c', e: 'f;g #fff' }, '; d']);
  expect(parsed('ini', text, { isGuess: true }).root.value().a).toBe('"b ; c" ; d');
});

test('a word after # ends a guess at .env, and a comment does not', () => {
  expect(parsed('env', 'A=hello #world').rejection).toBe('a # ends the value at line 1');
  expect(parsed('env', 'A=hello # a greeting').rejection).toBeUndefined();
});

test.each(['.npmrc', 'a.properties'])('in %s the last of a repeated key counts', (fileName) => {
  const { root } = parsed('ini', 'a=1\na=2', { fileName });
  expect([root.value(), childrenOf(root)[0].note]).toEqual([{ a: '2' }, 'duplicate key']);
});
