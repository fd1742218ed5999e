import {
  clip,
  functionLocation,
  hasProxyInChain,
  ownData,
  type Lens,
  type LensContext,
} from '#lens/kit.js';
import { locationText } from './support/code.js';
import { wordList, type Lines } from './support/lines.js';
import { chainsOf, holderOf, memberName, type Level } from './support/prototype-levels.js';

function* mapped<Item>(items: Iterable<Item>, toText: (item: Item) => string): Generator<string> {
  for (const item of items) yield toText(item);
}

/** For each level, the title of the nearest level below it that has each of its keys too. */
function overriddenIn(chain: Level[]): Map<string | symbol, string>[] {
  const nearest = new Map<string | symbol, string>();
  return chain
    .toReversed()
    .map((level) => {
      const overridden = level.keys.filter((key) => nearest.has(key));
      const titles = new Map(overridden.map((key) => [key, nearest.get(key)!]));
      if (level !== chain[0]) for (const key of level.keys) nearest.set(key, level.title);
      return titles;
    })
    .reverse();
}

function* chainLines(chain: Level[], context: LensContext): Lines {
  const { colors } = context;
  const overrides = overriddenIn(chain);
  for (const [index, { title, holder, keys, isOwn }] of chain.entries()) {
    if (keys.length === 0 && (isOwn || typeof holder === 'function')) continue;
    const constructor = isOwn ? undefined : ownData(holder, 'constructor');
    const location = typeof constructor === 'function' ? functionLocation(constructor) : undefined;
    const overridden = overrides[index]!;
    const added = keys.filter((key) => !overridden.has(key));
    const replaced = mapped(overridden, ([key, owner]) => `${owner}.${memberName(key)}`);
    yield '';
    yield colors.type(title) + (location ? `  ${colors.muted(locationText(location))}` : '');
    yield* wordList('  adds       ', mapped(added, memberName), context);
    yield* wordList('  overrides  ', replaced, context);
  }
}

export const lineageLens: Lens = {
  name: 'Lineage',
  lazy: true,
  when: (value, { node }) => node.identity !== undefined && holderOf(value, node) !== undefined,
  *render(value, context) {
    const { node, colors } = context;
    const object = holderOf(value, node);
    if (!object) {
      yield colors.muted('no prototypes');
      return;
    }
    const chains = chainsOf(object);
    const titles = chains[0]!.filter(({ isOwn }) => !isOwn).map(({ title }) => title);
    const end = hasProxyInChain(object) ? 'a proxy, which is not asked' : 'null';
    yield colors.bold(clip([...titles, end].join(' → '), 1000));
    for (const chain of chains) yield* chainLines(chain, context);
  },
};
