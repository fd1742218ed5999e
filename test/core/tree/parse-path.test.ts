import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '#core/errors.js';
import { indexKey, propertyKey } from '#core/tree/nodes.js';
import { parsePath } from '#core/tree/parse-path.js';
import { formatPath } from '#core/tree/path.js';

const steps = fc.array(
  fc.oneof(fc.nat(), fc.string({ unit: 'binary', maxLength: 5 }), fc.string({ maxLength: 5 })),
);
const keysOf = (path) =>
  path.map((step) => (typeof step === 'number' ? indexKey(step) : propertyKey(step)));

test.each(['js', 'jq', 'pointer'])('a %s path reads back as it was written', (style) => {
  fc.assert(
    fc.property(steps, (path) => {
      expect(parsePath(formatPath(keysOf(path), style))).toEqual(
        style === 'pointer' ? path.map(String) : path,
      );
    }),
  );
});

test('a mutated path is read, or refused with a message', () => {
  fc.assert(
    fc.property(steps, fc.nat(30), fc.string({ maxLength: 2 }), (path, at, noise) => {
      const text = formatPath(keysOf(path), 'js');
      let result;
      try {
        result = parsePath(text.slice(0, at) + noise + text.slice(at + 1));
      } catch (error) {
        result = error;
      }
      expect(Array.isArray(result) || result instanceof InputError).toBe(true);
    }),
  );
});

test('a path is never code', () => {
  expect(() => parsePath('.a[process.exit()]')).toThrow('bad path at "[process.exit()]"');
});

test('a getter method stands for its field', () => {
  expect(parsePath('$.res.getHeaders().host')).toEqual(['res', 'headers', 'host']);
  expect(parsePath('.getOpenItems()[0]')).toEqual(['openItems', 0]);
  expect(parsePath('.getHeaders')).toEqual(['getHeaders']);
  expect(parsePath('["a.getHeaders()"]')).toEqual(['a.getHeaders()']);
  expect(() => parsePath('.getaway()')).toThrow('bad path at "()"');
});
