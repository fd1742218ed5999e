import { inspect } from 'node:util';
import {
  clip,
  escapeText,
  groupDigits,
  plainStep,
  type Colors,
  type Lens,
  type Node,
} from '#lens/kit.js';
import { closingNotices } from './support/lines.js';

const MAX_ITEMS = 100;
const MAX_STRING_LENGTH = 10_000;

/** util.inspect cannot pause, so it is stopped after this many values and tried less deep. */
const MAX_VALUES = 20_000;
const DEPTHS = [6, 3, 1, 0];

class TooMuch extends Error {}

/**
 * A plain copy of as much of the node as util.inspect would show at this depth. `ancestors` has
 * the copies that are being filled, so that a cycle in the node is one in the copy.
 */
function excerpt(
  node: Node,
  depth: number,
  spend: () => void,
  ancestors = new Map<Node['identity'], object>(),
): unknown {
  const { children, kind, identity } = node;
  spend();
  if (kind === 'string') return clip(node.text(MAX_STRING_LENGTH), MAX_STRING_LENGTH - 1);
  if (kind === 'fault') return { [inspect.custom]: () => `<${node.text()}>` };
  if (!children || (kind !== 'array' && kind !== 'object')) return node.value();
  if (ancestors.has(identity)) return ancestors.get(identity);

  const copy = kind === 'array' ? new Array<unknown>(children.count) : {};
  // Not by assignment, which for the key `__proto__` would set the prototype.
  const add = (key: string | number, value: unknown) =>
    Object.defineProperty(copy, key, { value, enumerable: true, configurable: true });
  const shown = Math.min(children.count, depth < 0 ? 1 : MAX_ITEMS);
  if (identity) ancestors.set(identity, copy);
  for (let index = 0; index < shown; index++) {
    const child = depth < 0 ? undefined : children.at(index);
    if (child) add(plainStep(child.key), excerpt(child, depth - 1, spend, ancestors));
    else add(index, null);
  }
  ancestors.delete(identity);
  if (kind === 'object' && children.count > shown) {
    add('...', { [inspect.custom]: () => `${groupDigits(children.count - shown)} more keys` });
  }
  return copy;
}

/** `undefined` if there is too much to show at this depth. */
function inspectWithin(subject: (spend: () => void) => unknown, depth: number, width: number) {
  let left = MAX_VALUES;
  const spend = () => {
    left--;
    if (left < 0) throw new TooMuch();
  };
  const options = {
    depth,
    colors: false,
    breakLength: width,
    maxArrayLength: MAX_ITEMS,
    maxStringLength: MAX_STRING_LENGTH,
    stylize(text: string) {
      spend();
      return text;
    },
  };
  try {
    return inspect(subject(spend), options);
  } catch (thrown) {
    if (left < 0) return undefined;
    throw thrown;
  }
}

/** A real collection in place of a query's view. Of an array, only the first items are copied. */
function copyOfView(view: unknown, node: Node): unknown {
  if (!Array.isArray(view)) return node.value();
  // To align numbers, util.inspect also tests the first item that it leaves out.
  return Object.assign(new Array<unknown>(view.length), view.slice(0, MAX_ITEMS + 1));
}

function inspectText(given: unknown, node: Node, width: number): string {
  const value = node.liveView ? copyOfView(given, node) : given;
  // A file's lazy view is a proxy, whose contents util.inspect cannot see.
  const isFile = node.lazyValue !== undefined || (node.kind === 'string' && !!node.textChunks);
  for (const depth of DEPTHS) {
    const subject = (spend: () => void) => (isFile ? excerpt(node, depth, spend) : value);
    const text = inspectWithin(subject, depth, width);
    if (text !== undefined) return text;
  }
  return inspectWithin((spend) => excerpt(node, 0, spend), 0, width) ?? `[${node.type}]`;
}

const TOKEN =
  /(?<=^|[ [(])(?:(['"`])(?:\\.|(?!\1)[^\\])*\1|\[[A-Za-z][^[\]]*](?!:)|(?:-?\d[\d.e+-]*n?|true|false|null|undefined)(?=,|$| [\]}]))/g;

/** util.inspect's own colours could not be told from escape sequences in an error's message. */
function colored(line: string, colors: Colors): string {
  return escapeText(line).replace(TOKEN, (token, quote) => {
    if (quote) return colors.string(token);
    if (token.startsWith('[')) return colors.accent(token);
    if (token === 'true' || token === 'false') return colors.boolean(token);
    return /\d/.test(token) ? colors.number(token) : colors.null(token);
  });
}

export const inspectLens: Lens = {
  name: 'Inspect',
  lazy: true,
  when: (_value, { node }) => node.kind !== 'notice' && node.kind !== 'hole',
  *render(value, context) {
    const { node, colors } = context;
    if (node.wholeSize !== undefined && !node.lazyValue) {
      yield colors.muted('The whole value, including what the tree leaves out:');
    }
    for (const line of inspectText(value, node, context.width).split('\n')) {
      yield colored(clip(line, 2 * MAX_STRING_LENGTH), colors);
    }
    yield* closingNotices(context);
  },
};
