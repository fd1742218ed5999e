import { describe, expect, test } from 'vitest';
import { view } from '../../support/viewer.js';

const wide = (value, options) => view(value, { columns: 160, rows: 60, ...options });
/** Finds a row by searching, and picks it. */
const pickAt = (driver, pattern) => driver.press(`g/${pattern}\r`).pick();

const secret = {};

class Base {
  #inherited = secret;
  #twice = 'base';
  get #accessor() {
    return this.#twice;
  }
  #method() {
    return [this.#inherited, this.#accessor];
  }
  use() {
    return this.#method();
  }
}

class Derived extends Base {
  static #instances = 3;
  #twice = 'derived';
  use() {
    return [Derived.#instances, this.#twice];
  }
}

test('private fields are ordinary rows, inherited and same-named ones too', () => {
  expect(pickAt(wide(new Base()), '#inherited')).toBe(secret);
  expect(wide(new Derived()).text).toMatch(/#inherited: {}\n.*#twice: "base"\n.*#twice: "derived"/);
  expect(wide(Derived).text).toContain('#instances: 3');
});

describe('@ adds', () => {
  test('private accessors and methods, non-enumerables and the prototype', () => {
    const instance = Object.defineProperty(new Base(), Symbol('hidden'), { value: 7 });
    const driver = wide(instance).press('@');
    expect(driver.text).toMatch(/\[Symbol\(hidden\)\]: 7[^]*#accessor: "base"[^]*#method: ƒ/);
    expect(driver.rows.filter((row) => row.includes('#inherited'))).toHaveLength(1);
    expect(pickAt(driver, 'Prototype')).toBe(Base.prototype);
  });

  test('closure variables by scope', () => {
    const make = new Function(
      'captured',
      'return function outer(near) { return () => [captured, near]; }',
    );
    const driver = wide(make(secret)(5)).press('@');
    expect(driver.text).toContain('[[Closure (outer)]]: (1) {near: 5}');
    expect(pickAt(driver, '^captured')).toBe(secret);
  });

  test('the target and arguments of a bound function', () => {
    const driver = wide(Math.max.bind(null, secret)).press('@');
    expect(pickAt(driver, 'TargetFunction')).toBe(Math.max);
    expect(pickAt(driver, 'BoundArgs')[0]).toBe(secret);
  });

  test("a generator's state and locals, without advancing it", () => {
    const generator = (function* () {
      const local = secret;
      yield 1;
      yield local;
    })();
    generator.next();
    const driver = wide(generator).press('@');
    expect(driver.text).toContain('[[GeneratorState]]: "suspended"');
    expect(pickAt(driver, '^local$')).toBe(secret);
    expect(generator.next().value).toBe(secret);
  });

  test('the named properties of a long array', () => {
    expect(wide(Object.assign(new Array(5000).fill(0), { total: 9 })).press('@').text).toContain(
      'total: 9',
    );
  });
});

test('promises and weak collections give up the real objects', () => {
  const key = {};
  expect(wide(Promise.resolve(secret)).press('j').pick()).toBe(secret);
  expect(wide(new WeakRef(secret)).press('j').pick()).toBe(secret);
  expect(
    wide(new WeakSet([secret]))
      .press('j')
      .pick(),
  ).toBe(secret);
  const map = wide(new WeakMap([[key, secret]])).press('j');
  expect(map.pick()).toBe(secret);
  expect(map.press('<').pick()).toBe(key);
});

test('a proxy shows its contents, target and handler, revoked or not', () => {
  const [target, handler] = [{ a: 1 }, {}];
  const inner = new Proxy(target, {});
  const { proxy, revoke } = Proxy.revocable(inner, handler);
  const driver = wide(proxy, { depth: 1 });
  expect(driver.rows.slice(0, 2)).toEqual(['▾ Object(1) ‹proxy›', '    a: 1']);
  expect(driver.press('jj').pick()).toBe(inner);
  expect(driver.press('j').pick()).toBe(handler);
  revoke();
  expect(driver.press('r').text).toMatch(/Proxy revoked[^]*\[\[Target\]\]: null/);
});

describe('a getter', () => {
  test('shows its value if that is harmless, and else runs on →', () => {
    let runs = 0;
    class Meter {
      get pure() {
        return 42;
      }
      get counting() {
        return ++runs;
      }
      get endless() {
        for (;;);
      }
    }
    const driver = wide(new Meter());
    expect(driver.rows.slice(1)).toEqual([
      '    pure: 42 ‹getter›',
      '  ▹ counting: getter, may have effects',
      '  ▹ endless: getter, may have effects',
    ]);
    expect([driver.press('jj\r').message, runs]).toEqual([
      'This row has no value yet: press → to get it',
      0,
    ]);
    expect([driver.press('ll').pick(), runs]).toEqual([1, 1]);
  });

  test('that throws becomes an error row, even if what it throws cannot be read', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const hostile = Object.defineProperty(new Error(), 'message', {
      get: () => {
        throw proxy;
      },
    });
    const { text } = wide({
      get plain() {
        throw new RangeError('no');
      },
      get revoked() {
        throw proxy;
      },
      get unreadable() {
        throw hostile;
      },
    });
    expect(text).toMatch(
      /plain: × RangeError: no[^]*revoked: × Proxy: revoked[^]*unreadable: × Error/,
    );
  });
});
