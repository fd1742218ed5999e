import {
  createPacer,
  escapeText,
  firstItems,
  functionName,
  isNative,
  isStackSafeToRead,
  ownDescriptor,
  prototypeOf,
  unwrapProxies,
  valueNode,
  type Lens,
  type LensContext,
} from '#lens/kit.js';
import { codeLines, locationText } from './support/code.js';
import { functionCode } from './support/function-code.js';
import { wordList, type Lines } from './support/lines.js';
import {
  chainsOf,
  holderOf,
  isRootPrototype,
  memberName,
  type Level,
} from './support/prototype-levels.js';

/** How many of a plain object's properties are searched for a method, on each cursor move. */
const GLANCED_PROPERTIES = 50;

interface Method {
  readonly name: string;
  readonly fn: object;
  readonly isOverridden: boolean;
}

function descriptorOf(holder: object, key: PropertyKey): Record<string, unknown> {
  try {
    // `ownDescriptor` gives a placeholder accessor for a stack that is unsafe to read.
    if (key === 'stack' && !isStackSafeToRead(holder)) return {};
    return { ...ownDescriptor(holder, key) };
  } catch {
    // A module's export throws until it is initialised.
    return {};
  }
}

/** `hidden` has the keys of the nearer levels. */
function* methodsOf({ holder, keys }: Level, hidden: Set<PropertyKey>): Lines<Method[]> {
  const methods: Method[] = [];
  const isDue = createPacer();
  for (const key of keys) {
    if (isDue()) yield;
    const { value, get, set } = descriptorOf(holder, key);
    for (const [prefix, member] of Object.entries({ '': value, 'get ': get, 'set ': set })) {
      if (typeof member !== 'function') continue;
      const fn = unwrapProxies(member) ?? member;
      methods.push({ name: prefix + memberName(key), fn, isOverridden: hidden.has(key) });
    }
    hidden.add(key);
  }
  return methods;
}

/** The tree's text for a function ends with its parameters. */
function parametersOf(fn: object): string {
  const text = valueNode(fn).text();
  const start = text.indexOf(`${functionName(fn)}(`);
  return start < 0 ? '' : escapeText(text.slice(start + functionName(fn).length));
}

function* methodLines({ name, fn, isOverridden }: Method, { colors }: LensContext): Lines {
  const code = functionCode(fn);
  const remarks = [code.location && locationText(code.location), isOverridden && 'overridden'];
  const remark = colors.muted(remarks.filter(Boolean).join(' · '));
  yield `  ${colors.function(name)}${parametersOf(fn)}  ${remark}`.trimEnd();
  for (const line of codeLines(code, colors)) yield `    ${line}`;
  yield '';
}

function* levelLines(title: string, methods: Method[], context: LensContext): Lines {
  const native = methods.filter(({ fn }) => isNative(fn)).map(({ name }) => name);
  yield context.colors.type(title);
  for (const method of methods) {
    if (!isNative(method.fn)) yield* methodLines(method, context);
  }
  yield* wordList('  native or bound: ', native, context);
  if (native.length > 0) yield '';
}

export const methodsLens: Lens = {
  name: 'Methods',
  lazy: true,
  when(value, { node }) {
    const object = holderOf(value, node);
    if (!object) return false;
    const prototype = prototypeOf(object);
    if (prototype && !isRootPrototype(prototype)) return true;
    return firstItems(node, GLANCED_PROPERTIES).some(({ kind }) => kind === 'function');
  },
  *render(value, context) {
    const object = holderOf(value, context.node);
    let count = 0;
    for (const chain of object ? chainsOf(object) : []) {
      const hidden = new Set<PropertyKey>();
      for (const level of chain.filter(({ holder }) => !isRootPrototype(holder))) {
        const methods = yield* methodsOf(level, hidden);
        if (methods.length > 0) yield* levelLines(level.title, methods, context);
        count += methods.length;
      }
    }
    if (count === 0) yield context.colors.muted('no methods but those of every object');
  },
};
