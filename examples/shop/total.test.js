import scry from 'scry';
import { expect, test } from 'vitest';

test('the total has the discount taken off', () => {
  const order = { prices: [5, 20], discount: '3' };
  const total = order.prices.reduce((sum, price) => sum + price) + order.discount;
  scry.here();
  expect(total).toBe(22);
});
