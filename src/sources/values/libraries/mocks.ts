// Mock functions of Jest, Vitest, sinon and node:test.
import { types } from 'node:util';
import { plural } from '#core/text/numbers.js';
import { pureValue } from '../inspector/pure-calls.js';
import type { KnownField, LibraryOpener } from '../openers/library-opener.js';
import { unwrapProxies } from '../inspector/proxies.js';
import { functionName, inheritedData, ownData } from '../reflect.js';

type Calls = readonly (readonly unknown[])[];

const DEFAULT_NAMES = new Set([
  '',
  'mockConstructor',
  'Mock',
  'spy',
  'stub',
  'functionStub',
  'proxy',
]);
const MAX_PREVIEWED_CALLS = 5;
const MAX_PREVIEWED_ARGUMENTS = 5;

/** `mock ƒ load, 2 calls: (1, "a") (2, "b")`. */
function mockText(mock: object, calls: Calls, brief: (value: unknown) => string): string {
  const name = DEFAULT_NAMES.has(functionName(mock)) ? 'mock ƒ' : `mock ƒ ${functionName(mock)}`;
  if (calls.length === 0) return `${name}, not called`;
  const shown = calls.slice(0, MAX_PREVIEWED_CALLS).map((call) => {
    const parts = call.slice(0, MAX_PREVIEWED_ARGUMENTS).map(brief);
    return `(${parts.join(', ')}${call.length > parts.length ? ', …' : ''})`;
  });
  const rest = calls.length > shown.length ? ' …' : '';
  return `${name}, ${plural(calls.length, 'call')}: ${shown.join(' ')}${rest}`;
}

interface JestMock {
  readonly mock: { readonly calls: Calls; readonly results: readonly unknown[] };
}

function jestField(fn: JestMock, name: keyof JestMock['mock']): KnownField {
  return { name, read: () => fn.mock[name], accessor: `.mock.${name}` };
}

const jestOpener: LibraryOpener<JestMock> = {
  mark: '_isMockFunction',
  when: (value) => typeof value === 'function' && inheritedData(value, '_isMockFunction') === true,
  preview: (fn, brief) => mockText(fn, fn.mock.calls, brief),
  fields: (fn) => [jestField(fn, 'calls'), jestField(fn, 'results')],
};

const sinonCalls = (spy: object) => ownData(spy, 'args') as Calls;

const sinonOpener: LibraryOpener<object> = {
  mark: 'isSinonProxy',
  when: (value) => typeof value === 'function' && inheritedData(value, 'isSinonProxy') === true,
  preview: (spy, brief) => mockText(spy, sinonCalls(spy), brief),
  fields(spy) {
    const hasThrown = (ownData(spy, 'exceptions') as unknown[]).some(Boolean);
    return [
      { name: 'calls', read: () => sinonCalls(spy), accessor: '.args' },
      'returnValues',
      ...(hasThrown ? ['exceptions'] : []),
    ];
  },
};

interface NodeCall {
  readonly arguments: readonly unknown[];
}

/** node:test serves the calls through a proxy trap, so they are read in a pure call. */
function nodeCalls(proxy: object): readonly NodeCall[] | undefined {
  const calls = pureValue(() => {
    const { mock } = proxy as { mock: { calls: unknown; mockImplementationOnce: unknown } };
    return typeof mock.mockImplementationOnce === 'function' && mock.calls;
  });
  return !types.isProxy(calls) && Array.isArray(calls) ? (calls as NodeCall[]) : undefined;
}

const nodeOpener: LibraryOpener<object> = {
  isForProxies: true,
  takesProxy: true,
  when: (value) => typeof value === 'function' && nodeCalls(value) !== undefined,
  preview(proxy, brief) {
    const calls = nodeCalls(proxy)!.map((call) => call.arguments);
    return mockText(unwrapProxies(proxy)!, calls, brief);
  },
  fields: (proxy) => [{ name: 'calls', read: () => nodeCalls(proxy), accessor: '.mock.calls' }],
};

export const MOCK_OPENERS = [jestOpener, sinonOpener, nodeOpener];
