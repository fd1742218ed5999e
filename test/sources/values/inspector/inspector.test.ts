import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { functionLocation } from '#sources/values/inspector/function-location.js';
import * as inspector from '#sources/values/inspector/inspector.js';
import * as safety from '#sources/values/inspector/mirror-safety.js';
import { parseStack } from '#sources/values/inspector/parse-stack.js';
import { describeOpaqueProxy, unwrapProxies } from '#sources/values/inspector/proxies.js';
import { enableDebugger, loadedScripts, Script } from '#sources/values/inspector/scripts.js';
import * as maps from '#sources/values/inspector/source-maps.js';
import { stackFrames } from '#sources/values/inspector/stack-frames.js';
import { folderWith } from '../../../support/terminal.js';
import { fail, raw, revokedProxy } from '../nodes.js';
import { pureValue, runPure } from '#sources/values/inspector/pure-calls.js';
import { readPrivateNames } from '#sources/values/inspector/private-names.js';
import { areSlotsSafeToRead } from '#sources/values/inspector/mirror-safety.js';

describe('the bridge', () => {
  const isExposed = () => inspector.BRIDGE in globalThis;

  test('is a global until its last user is done', () => {
    const hide = inspector.exposeBridge();
    expect(pureValue(() => 1)).toBe(1);
    expect(isExposed()).toBe(true);
    hide();
    expect(isExposed()).toBe(false);
  });

  test('carries every kind of value', () => {
    for (const value of [null, undefined, 'a', NaN, -0, 1n, Symbol('s'), {}, fail]) {
      expect(inspector.readInternals(fail.bind(value)).slots.get('[[BoundThis]]')).toBe(value);
    }
  });
});

test('a pure call returns or throws, and an impure one changes nothing', () => {
  const object = { n: 1 };
  const add = raw('function (more) { return this.n + more }');
  expect(runPure(add, object, [2])).toEqual({ value: 3 });
  expect(runPure(raw('() => { throw 7 }'))).toEqual({ thrown: 7 });
  expect(pureValue(raw('() => { throw 7 }'))).toBeUndefined();
  expect(runPure(raw('function () { this.n++ }'), object)).toBeUndefined();
  expect(object.n).toBe(1);
});

test('private names that are missing do not hide the later ones', () => {
  const object = raw('new (class { #a = 1; #b = 2 })()');
  const values = readPrivateNames(object, ['#x', '#a', '#y', '#z', '#b']);
  expect(Object.fromEntries(values)).toEqual({ '#a': 1, '#b': 2 });
});

test('scopes come innermost first, without the global one', () => {
  const { scopes } = inspector.readInternals(raw('(function f(a) { return () => a })(1)'));
  expect([scopes[0].description, { ...scopes[0].object }]).toEqual(['Closure (f)', { a: 1 }]);
  expect(scopes.map(({ description }) => description)).not.toContain('Global');
});

describe('mirroring', () => {
  const withGetter = (object, name) => Object.defineProperty(object, name, { get: fail });
  const risky = withGetter({}, 'splice');
  const proxy = new Proxy({}, {});

  test('is unsafe where it would run code or copy a long string', () => {
    const unsafe = [risky, withGetter(new Error(), 'name'), Object.create(proxy), 'a'.repeat(2e6)];
    expect(unsafe.map(safety.isSafeToMirror)).not.toContain(true);
    const safe = [1, 'a', proxy, new Error(), withGetter({}, 'name')];
    expect(safe.map(safety.isSafeToMirror)).not.toContain(false);
    expect([risky, { risky }, { a: {} }].map(safety.isSafeToList)).toEqual([false, false, true]);
  });

  test("a container's slots is unsafe if its class or its contents would run code", () => {
    const promiseOf = (Class) => Object.setPrototypeOf(Promise.resolve(), Class.prototype);
    const key = { risky };
    const unsafe = [
      Promise.resolve(risky),
      Object.assign(Promise.resolve(), { risky }),
      withGetter(Promise.resolve(), Symbol.toStringTag),
      promiseOf(raw('class extends Promise { static [Symbol.hasInstance]() {} }')),
      promiseOf(withGetter(class extends Promise {}, 'name')),
      new WeakSet([key]),
      new WeakMap([[key, 1]]),
      new Proxy(risky, {}),
    ];
    expect(unsafe.map(safety.areSlotsSafeToRead)).toEqual(unsafe.map(() => false));
    const safe = [Promise.resolve(key), promiseOf(class extends Promise {}), proxy, new WeakSet()];
    expect(safe.map(safety.areSlotsSafeToRead)).not.toContain(false);
  });
});

test('proxies are unwrapped, unless one is revoked', () => {
  const target = {};
  expect(unwrapProxies(new Proxy(new Proxy(target, {}), {}))).toBe(target);
  expect(unwrapProxies(revokedProxy())).toBeUndefined();
  expect(describeOpaqueProxy(revokedProxy())).toBe('revoked');
});

describe('scripts', () => {
  const compile = (source, filename, options = {}) =>
    runInThisContext(source, { filename, ...options });

  test('stay listed while anyone needs the debugger, and unnamed ones never are', () => {
    const release = enableDebugger();
    const fn = compile('\n  (a) => a', '/made/up.js');
    raw('1');
    expect(functionLocation(fn)).toEqual({ file: '/made/up.js', line: 2, column: 3 });
    const files = loadedScripts().map(({ file }) => file);
    const { id } = loadedScripts().find(({ file }) => file === '/made/up.js');
    const linesAt = (startLine, startColumn) =>
      new Script({ scriptId: id, url: '', startLine, startColumn }).lines;
    const shifted = [linesAt(1, 2), linesAt(-1, 0), linesAt(-1, -1)];
    release();
    expect(files).not.toContain('');
    expect(shifted).toEqual([['', '  ', '  (a) => a'], ['  (a) => a'], ['  (a) => a']]);
    expect(loadedScripts()).toEqual([]);
  });

  test('a function starts where its text does, and not at its parameters', () => {
    const Class = compile('0;\n(class A {\n  constructor() {}\n})', '/a.js');
    expect(functionLocation(Class)).toMatchObject({ line: 2, column: 2 });
    const shifted = compile('  (function f() {})', '/b.js', { columnOffset: -2 });
    expect(functionLocation(new Proxy(shifted, {}))).toMatchObject({ line: 1, column: 2 });
    expect([{}, Math.max, raw('() => 1')].map(functionLocation)).toEqual(new Array(3).fill());
  });
});

describe('source maps', () => {
  /** Line 1 from column 5 on is line 2 of `a.ts`. */
  const MAP = JSON.stringify({ version: 3, names: [], sources: ['a.ts'], mappings: 'IACA' });
  const at = (line, column) => ({ file: '', line, column });

  test.each([
    ['a file', 'a.js.map'],
    ['base64', `data:application/json;base64,${btoa(MAP)}`],
    ['a data URL', `data:application/json,${encodeURIComponent(MAP)}`],
  ])('load from %s', (_, reference) => {
    const folder = folderWith({ 'a.js.map': MAP, 'a.ts': 'one\ntwo' });
    const map = maps.loadSourceMap(join(folder, 'a.js'), reference);
    for (const column of [1, 9]) {
      const found = maps.originalLocation(map, at(1, column));
      expect(found).toMatchObject({ file: join(folder, 'a.ts'), line: 2, column: 1 });
      expect(found.read()).toBe('one\ntwo');
    }
    for (const outside of [at(0, 1), at(1, 0), at(2, 1)]) {
      expect(maps.originalLocation(map, outside)).toBeUndefined();
    }
  });

  test('that are missing or damaged are ignored, and only ordinary files are read', () => {
    const folder = folderWith({ 'bad.map': '{ "version": 3, "sources": [], "mappings": 1 }' });
    for (const reference of [undefined, 'none.map', 'bad.map']) {
      expect(maps.loadSourceMap(join(folder, 'a.js'), reference)).toBeUndefined();
    }
    expect([folder, 'package.json'].map(maps.readSourceFile)).toEqual([undefined, undefined]);
  });

  test('take a frame to the original lines', () => {
    const folder = folderWith({ 'a.js': 'f();\n//# sourceMappingURL=a.map', 'a.map': MAP });
    const stack = `    at f (${join(folder, 'a.js')}:1:5)\n    at <anonymous>`;
    expect([...stackFrames(stack)][0].lines[0]).toBe('f();');
    writeFileSync(join(folder, 'a.ts'), 'one\ntwo');
    expect([...stackFrames(stack)]).toMatchObject([
      { name: 'f', location: { line: 2 }, lines: ['one', 'two'] },
      { name: '<anonymous>' },
    ]);
  });
});

test('a stack is parsed into names and locations', () => {
  const file = join(process.cwd(), 'a b.js');
  const evaluated = 'eval (eval at f (/a.js:1:1), <anonymous>:1:1)';
  const lines = [`new A (${file}:1:2)`, `async ${pathToFileURL(file)}:3:4`, evaluated];
  const stack = ['Error', ...lines, 'x'.repeat(3000)].join('\n    at ');
  expect(parseStack(stack)).toEqual([
    { name: 'new A', location: { file, line: 1, column: 2 } },
    { name: '', location: { file, line: 3, column: 4 } },
    { name: evaluated },
  ]);
});

test.each([
  ['has one itself', '[new A(), Object.defineProperty(new A(), "splice", { get() {} })]'],
  ['inherits one that the first hides', '[Object.defineProperty(new B(), "splice", {}), new B()]'],
])('a WeakMap is unsafe to read if its second object %s: a getter for splice', (_name, pair) => {
  const [a, b] = raw(`((A, B) => ${pair})(class {}, class { get splice() {} })`);
  const key = { a, b };
  expect([areSlotsSafeToRead(new WeakMap([[key, 1]])), key.a]).toEqual([false, a]);
});
