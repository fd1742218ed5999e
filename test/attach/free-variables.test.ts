import { expect, test } from 'vitest';
import { freeVariables } from '#attach/free-variables.js';

test.each([
  ['cache.size > limit', ['cache', 'limit']],
  ['order?.total === "a limit"', ['order']],
  ['`${id} of the cache`', ['id']],
  ['({ cache: 1, limit })', ['limit']],
  ['[...orders]', ['orders']],
  ['orders.some((n) => n > 1)', ['orders']],
  ['orders.some((n) => n > 1) && n', ['orders', 'n']],
  ['this.#cache.has(await key)', ['key']],
  ['if (limit) return cache', ['limit', 'cache']],
  ['.modules', ['$']],
  ['cache +', ['cache']],
])('%s takes %j from the program', (code, names) => {
  expect([...freeVariables(code)]).toEqual(names);
});
