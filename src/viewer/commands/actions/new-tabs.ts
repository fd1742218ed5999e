import { Tab, type Derivation } from '../../state/tab.js';
import { Targets } from '../../state/targets.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import { diffNodes } from '#core/tree/diff.js';
import { locate } from '#core/tree/locate.js';
import type { Node } from '#core/tree/node.js';
import { amended, arrayNode, ROOT_KEY } from '#core/tree/nodes.js';
import { displayPath, stepsOf } from '#core/tree/path.js';
import { Row } from '#core/tree/row.js';
import type { Action, CommandContext } from '../command.js';
import { sayShortfall, untilComplete } from '../until-complete.js';

/** A tab made of more rows than this is a copy: it does not look for them in a rewritten file. */
const MAX_FOLLOWED_ROWS = 1000;

/** How a new tab is made of the targets' nodes. */
interface TabPlan {
  readonly label: string;
  readonly place: 'beside' | 'instead';
  title(root: Node): string;
  combine(nodes: Node[]): Task<Node>;
}

function asRoot(node: Node): Node {
  return amended(node, { key: ROOT_KEY, isMetadata: false, computed: false });
}

/** How to make the same tab again from a rewritten file, if the targets are plain places in it. */
function derivationOf(tab: Tab, targets: Targets, plan: TabPlan): Derivation | undefined {
  const { derivation: outer } = tab.setup;
  const showsFile = tab.origin.refresh && (tab.source === tab.origin || outer);
  const isPlain = tab.root === tab.wholeRoot && tab.subject === 'value';
  if (!showsFile || !isPlain || (targets.count ?? Infinity) > MAX_FOLLOWED_ROWS) return undefined;
  const paths = Array.from(targets.rows(), (row) => row.keys());
  if (paths.flat().some(({ kind }) => kind === 'label')) return undefined;

  return function* (originRoot) {
    const root = new Row(outer ? yield* outer(originRoot) : originRoot);
    const nodes: Node[] = [];
    for (const keys of paths) {
      const { row, failure } = yield* locate(root, stepsOf(keys));
      if (failure) throw new InputError(failure);
      nodes.push(row.node);
    }
    return asRoot(yield* plan.combine(nodes));
  };
}

function openTargets(context: CommandContext, targets: Targets, plan: TabPlan): void {
  const { tab } = context;
  function* open(): Task {
    const shortfall = yield* untilComplete(context, targets);
    const nodes = targets.isSelection ? yield* targets.nodes() : [yield* targets.node()];
    const root = asRoot(yield* plan.combine(nodes));
    const { settings, overrides, origin, caller } = tab;
    const { readerFor, scopeAt } = tab.setup;
    const setup = {
      title: plan.title(root),
      derivation: derivationOf(tab, targets, plan),
      scopeAt: scopeAt && (() => scopeAt(targets.cursor)),
      settings,
      overrides,
      origin,
      caller,
      readerFor,
    };
    const opened = new Tab(setup, () => ({ root }));
    opened.writesRawCells = tab.writesRawCells;
    context.openTab(opened, plan.place);
    sayShortfall(context, shortfall);
  }
  context.start({ label: plan.label, movesCursor: true }, open());
}

function tabFromTargets(place: TabPlan['place']): Action {
  return (context) => {
    const targets = new Targets(context.tab);
    const { isSelection, cursor } = targets;
    openTargets(context, targets, {
      label: 'Opening a tab',
      place,
      title: (root) =>
        isSelection
          ? plural(root.children!.count, 'row')
          : displayPath(cursor.keys()).replace(/^\$\.?(?=.)/, ''),
      *combine(nodes) {
        return isSelection ? arrayNode(ROOT_KEY, nodes) : nodes[0]!;
      },
    });
  };
}

export function diffTargets(context: CommandContext): void {
  const targets = new Targets(context.tab);
  if (targets.count !== 2) throw new InputError('Select two rows with - to compare them');
  const title = Array.from(targets.rows(), (row) => displayPath(row.keys())).join(' → ');
  openTargets(context, targets, {
    label: 'Comparing',
    place: 'beside',
    title: () => title,
    combine([before, after, third]) {
      if (third) throw new InputError('More rows have arrived: select two with - to compare them');
      return diffNodes(before!, after!);
    },
  });
}

export const newTab = tabFromTargets('beside');
export const replaceTab = tabFromTargets('instead');
