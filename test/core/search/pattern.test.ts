import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { effort } from '../../support/seed.js';

test.each([
  ['user\\d+name', ['user']],
  ['colou?r', ['colo']],
  ['ab{0,2}cde', ['cde']],
  ['a{}{0,1}', ['a']],
  ['[xyz]+q', ['q']],
  ['cat|dogs?', ['cat', 'dog']],
  ['^(GET|POST) ', ['GET', 'POST']],
  ['\\b(?:cat|dog)\\b', ['cat', 'dog']],
  ['status(A|(B|C))', ['status']],
  ['a(?!long)', ['a']],
  ['ab[|]c\\|d', ['ab']],
  ['(unclosed|', ['(unclosed|']],
  ['cat|', undefined],
  ['(cat)|\\d', undefined],
  ['(?:abc)?', undefined],
  ['\\x41bc', undefined],
  ['', undefined],
])('every match of %s contains one of %j', (source, texts) => {
  expect(new Pattern(source).needle?.texts).toEqual(texts);
});

test('a text without the needle never matches', () => {
  const piece = fc.constantFrom(
    ...['a', 'b', 'ab', 'ba', '|', '|', '.', '?', '*', '+', '^', '$', '{0,1}', '{2}', '{', '}'],
    ...['[ab]', '[|(]', '\\|', '\\(', '\\b', '\\w'],
  );
  const run = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(''));
  const opener = fc.constantFrom('(', '(', '(?:', '(?=', '(?!', '(?<!');
  const grouped = (inner) =>
    fc.tuple(run, opener, inner, fc.constant(')'), run).map((parts) => parts.join(''));
  const sources = fc.oneof(run, grouped(run), grouped(grouped(run)));
  const samples = ['', 'a', 'b', '|', '(', '{'].flatMap((head) =>
    ['', 'a', 'b', 'aa', 'ab', 'ba', 'bb', 'aba', '}'].map((tail) => head + tail),
  );

  const missesNothing = (source) => {
    const pattern = new Pattern(source);
    const texts = pattern.needle?.texts ?? [''];
    const skipped = samples.filter((sample) => !texts.some((text) => sample.includes(text)));
    expect(pattern.testAll(skipped)).not.toContain(true);
  };
  fc.assert(fc.property(sources, missesNothing), { numRuns: 2000 * effort });
});
