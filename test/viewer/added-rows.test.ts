import { describe, expect, test } from 'vitest';
import { plainText } from '#core/text/spans.js';
import { ESC, range, view } from '../support/viewer.js';

const hint = ({ lines, viewer }) =>
  plainText(lines[viewer.tab.shownRows.indexOf(viewer.tab.cursor)]).slice(0, 3);

describe('c', () => {
  const users = () => [
    { name: 'a', active: true },
    { name: 'b', active: false },
  ];

  test.each([
    ['.length', 2],
    ['[0].name', 'a'],
    ['.filter(u => u.active).length', 1],
    ['[$.length, 7]', [2, 7]],
    ['{ size: $.length }', { size: 2 }],
    ['await Promise.resolve($.length) + await 1', 3],
    ['await (await Promise.resolve(Promise.resolve([4])))[0]', 4],
    ['await Promise.all($.map(async (u) => await u.name))', ['a', 'b']],
    ['let n = 0; for (const u of $) n++; n', 2],
  ])('%s', async (source, expected) => {
    const driver = await view(users()).press(`c${source}\r`).idle();
    expect(driver.press('j').pick()).toEqual(expected);
  });

  test('adds one row under each target, and a closed row tells of it', () => {
    const driver = view(users(), { depth: 1 }).press('j|c.name\r');
    expect(driver.rows.filter((row) => row.includes('.name: '))).toHaveLength(2);
    expect(driver.press('h').rows[1]).toContain('‹+1 added›');
  });

  test.each([
    ['.nope.x', '× TypeError: Cannot read'],
    ['1 +', '× SyntaxError'],
    ['await Promise.reject("plain")', '× plain'],
  ])('%s becomes an error row', async (source, text) => {
    expect((await view({}).press(`c${source}\r`).idle()).rows[1]).toContain(text);
  });

  test('Esc gives up on a promise that never settles', () => {
    const driver = view({}).press('cawait new Promise(() => {})\r');
    expect(driver.viewer.jobs.hasVisibleWork).toBe(true);
    expect([driver.press(ESC).message, driver.viewer.jobs.hasVisibleWork]).toEqual([
      'Cancelled',
      false,
    ]);
  });

  test('await says what it needs under scry.sync', () => {
    expect(
      view({}, { hasEventLoop: false, columns: 140 }).press('cawait Promise.resolve()\r').rows[1],
    ).toContain('needs the event loop');
  });

  test('previews what is free of effects, and runs nothing else', () => {
    const list = [3, 1];
    expect(view(list).press('c.length * 21').text).toContain('= 42');
    expect(view(list).press('c.push(9)').text).not.toContain('= ');
    expect(list).toEqual([3, 1]);
  });
});

describe('(', () => {
  test('reads an endless iterator a page at a time', () => {
    let made = 0;
    const endless = (function* () {
      for (;;) yield made++;
    })();
    const driver = view(endless).press('(');
    expect(made).toBe(100);
    expect(driver.press('Gl').path).toBe('$ › items[100]');
    expect(made).toBe(200);
  });

  test('keeps the items that came before an async iterable failed', async () => {
    async function* failing() {
      yield 'first';
      throw new Error('then broke');
    }
    expect((await view(failing()).press('(').idle()).text).toMatch(
      /0: "first"[^]*× Error: then broke/,
    );
  });

  test('shows what a quiet stream has given so far', async () => {
    async function* quiet() {
      yield 'early';
      await new Promise(() => {});
    }
    expect((await view(quiet()).press('(').idle()).text).toMatch(/0: "early"[^]*more/);
  });

  test('decodes a string, and parses a function', () => {
    expect(view('{"a":1.0}').press('(').text).toContain('a: 1.0');
    expect(view({ method() {} }.method).press('(').text).toContain('type: "Property"');
  });
});

describe('.', () => {
  const record = { id: 1 };
  function withRelations(settings, hasEventLoop = true) {
    const loads = [];
    const relation = (name, items, traits) => ({
      name,
      kind: 'has many',
      many: true,
      ...traits,
      load({ offset, limit }) {
        loads.push(name);
        return { items: items.slice(offset, offset + limit), queries: 1 };
      },
    });
    const relations = () => [
      relation('posts', range(150)),
      relation('owner', [], { kind: 'belongs to', many: false }),
      relation('tags', [1], { through: true }),
      relation('drafts', [1], { scoped: true }),
    ];
    const openers = [{ when: (value) => value === record, relations }];
    return {
      loads,
      driver: view(record, { openers, relations: settings, hasEventLoop, columns: 140 }),
    };
  }

  test('lists relations without a query, and loads one by pages when opened', async () => {
    const { driver, loads } = withRelations();
    expect(hint(driver)).toBe('@ .');
    expect(driver.press('oe/zzz\r').rows.slice(1, 3)).toEqual([
      '  ▹ posts: has many',
      '  ▹ owner: belongs to',
    ]);
    expect([hint(driver), loads]).toEqual(['@  ', []]);
    await driver.press('jl').idle();
    expect(driver.rows[1]).toMatch(/posts: Array\(100\) ‹so far · has many · \d+ ms · 1 query›/);
    await driver.press('101jl').idle();
    expect(driver.press('gj').pick()).toEqual(range(150));
  });

  test('honours the settings', async () => {
    const { driver } = withRelations({
      empty: false,
      through: true,
      scoped: true,
      showKinds: false,
    });
    await driver.press('.').idle();
    expect(driver.rows.slice(1, 4).map((row) => row.trim())).toEqual([
      '▹ posts: relation',
      '▹ tags: relation',
      '▹ drafts: relation',
    ]);
  });

  test('starts no query under scry.sync', () => {
    const { driver, loads } = withRelations({}, false);
    expect(driver.press('.jl').text).toContain('needs the event loop');
    expect(loads).toEqual([]);
  });

  test('the hint shows an error, and an answer that does not come', () => {
    const hintWith = (relations) => hint(view({}, { openers: [{ when: () => true, relations }] }));
    expect(hintWith(() => JSON.parse('{'))).toBe('@ !');
    expect(
      hintWith(() => {
        for (;;);
      }),
    ).toBe('@ ?');
  });
});

test('f finds methods by their result, with arguments', () => {
  expect(view('abc').press("f'ABC'\rj").pick()).toContain('toUpperCase');
  expect(view(['a', 'b']).press("f'a-b', '-'\rj").pick()).toEqual(['join']);
});
