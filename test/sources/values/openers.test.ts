import { describe, expect, test } from 'vitest';
import { defaultSettings } from '#config/settings.js';
import { finish } from '#core/task.js';
import { diffNodes } from '#core/tree/diff.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { createReader } from '#sources/values/index.js';
import { rowOf, savedAs, wide } from './support.js';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const when = (value) => value instanceof Money;
const naming = (name, test = when) => ({ when: test, type: () => name });
const readerWith = (openers, report) => createReader({ ...defaultSettings([]), openers, report });

describe('precedence', () => {
  test('the first opener of a list wins', () => {
    expect(rowOf(new Money(1), { openers: [naming('First'), naming('Second')] })).toMatch(/^First/);
  });

  test("a config's opener wins over its plugin's, and a later plugin over an earlier one", () => {
    const plugins = [{ openers: [naming('Earlier')] }, { openers: [naming('Later')] }];
    expect(rowOf(new Money(1), { plugins })).toMatch(/^Later/);
    expect(rowOf(new Money(1), { plugins, openers: [naming('Own')] })).toMatch(/^Own/);
  });

  test('any opener wins over a built-in one', () => {
    const opener = { when: (value) => value instanceof URL, preview: (url) => url.hostname };
    expect(rowOf(new URL('https://example.com/a'), { openers: [opener] })).toBe('URL example.com');
  });
});

test('a preview stands alone, and the row still opens', () => {
  const openers = [{ when, preview: ({ cents }) => `${cents / 100} EUR` }];
  expect(rowOf(new Money(1999), { openers })).toBe('Money 19.99 EUR');
  expect(wide(new Money(1999), { openers }).rows[1].trim()).toBe('cents: 1999');
});

describe('an opener that throws', () => {
  const fail = () => JSON.parse('{');

  test('in `when` is reported once, and the next opener is asked', () => {
    const messages = [];
    const reader = readerWith([{ when: fail }, naming('Cash')], (text) => messages.push(text));
    const types = [new Money(1), {}, new Money(2)].map((each) => reader.node(each, ROOT_KEY).type);
    expect(types).toEqual(['Cash', 'Object', 'Cash']);
    expect(messages).toEqual([expect.stringMatching(/^openers\[0\]\.when threw SyntaxError: /)]);
  });

  test('in `when` leaves the rows as they are, and says so on the screen', () => {
    const driver = wide({ a: { b: 1 } }, { openers: [{ when: fail }] }).run();
    expect(driver.rows).toEqual(['▾ Object(1)', '  ▸ a: (1) {b: 1}']);
    expect(driver.text).toContain('openers[0].when threw SyntaxError');
  });

  test('stays on the screen when slower work ends with a message of its own', () => {
    const driver = wide({ a: 1 }, { openers: [{ when: fail }] }).run();
    driver.viewer.say('Copied');
    expect(driver.message).toMatch(/^Copied · openers\[0\]\.when threw SyntaxError/);
    expect(driver.press('yy').message).toMatch(/^Copied/);
  });

  test('in `preview` adds the error to that value alone', () => {
    const driver = wide(new Money(1), { openers: [{ when, preview: fail }] });
    expect(driver.text).toMatch(/opener failed: × SyntaxError[^]*cents: 1/);
  });

  test('in `data` loses nothing', () => {
    expect(savedAs([new Money(1)], { openers: [{ when, data: fail }] })).toEqual([{ cents: 1 }]);
  });
});

describe('data', () => {
  const openers = [{ when, data: ({ cents }) => cents / 100 }];

  test('is what is saved, copied, found and compared', () => {
    const prices = [new Money(5), new Money(1999)];
    expect(savedAs(prices, { openers })).toEqual([0.05, 19.99]);
    expect(wide(prices, { openers }).press('/19.99\ryy').copied).toEqual(['19.99']);
    const [before, after] = prices.map((price) => readerWith(openers).node({ price }, ROOT_KEY));
    expect(finish(diffNodes(before, after)).children.at(0).label).toBe('0.05 → 19.99');
  });

  test('may look like the value itself', () => {
    const rounding = {
      when: (value) => 'cents' in value,
      data: ({ cents }) => ({ cents: cents + 1 }),
    };
    expect(savedAs({ cents: 1 }, { openers: [rounding] })).toEqual({ cents: 2 });
  });

  test('may lead back to the value', () => {
    const circular = [{ when, data: (money) => ({ self: money }) }];
    expect(savedAs(new Money(1), { openers: circular })).toEqual({ self: '[Circular]' });
    const [a, b] = [1, 2].map((cents) => readerWith(circular).node(new Money(cents), ROOT_KEY));
    expect(finish(diffNodes(a, b)).text()).toBe('no differences');
  });
});
