// A filter is a second tree: the matching rows with their ancestors, over the same nodes.
import type { Task } from '../task.js';
import { groupDigits } from '../text/numbers.js';
import { sizeText } from '../tree/describe.js';
import type { Node } from '../tree/node.js';
import { amended, listOf, wholeSizeOf } from '../tree/nodes.js';
import { refresh } from '../tree/refresh.js';
import { Row } from '../tree/row.js';
import type { RowStream } from './search.js';
import { dataOfRows, hasDerivedData, rowsNotInData } from '../tree/hidden-rows.js';
import { withContinuation } from '../tree/continuation.js';

/** For each node of a filtered tree, the row that it stands for. */
const originals = new WeakMap<Node, Row>();

export interface Filtered {
  readonly root: Row;
  readonly matches: number;
  /** The matches that lie inside another one, and are not counted in `matches`. */
  readonly innerMatches: number;
}

interface Branch {
  readonly original: Row;
  readonly row: Row;
  readonly children: Node[];
}

/** The row's node, to be added as the next child of the branch. */
function nodeFor({ node, parent }: Row, branch: Branch | undefined): Node {
  const next = (branch?.children.length ?? 0) + 1;
  return withContinuation(node, parent?.node.children, () => {
    const key = branch?.children[next]?.key;
    return key?.kind === 'index' ? key.index : undefined;
  });
}

function branchOf(original: Row, parent?: Branch): Branch {
  const children: Node[] = [];
  const isDerived = hasDerivedData(original.node);
  const node: Node = amended(nodeFor(original, parent), {
    children: listOf(children),
    get note() {
      return `${groupDigits(children.length)} of ${sizeText(original.node)} shown`;
    },
    size: undefined,
    wholeSize: wholeSizeOf(original.node),
    // These would give all of it, and not what the filter shows.
    json: undefined,
    get hidden() {
      return isDerived ? listOf(rowsNotInData(original.node, children)) : undefined;
    },
    data: isDerived ? () => dataOfRows(original.node, children) : undefined,
  });
  originals.set(node, original);
  parent?.children.push(node);
  const row = parent ? parent.row.child(parent.children.length - 1) : new Row(node);
  row.setOpen(true);
  return { original, row, children };
}

/** Builds the tree of `matches`, which come in order. A match keeps all of its own children. */
export function* filterRows(root: Row, matches: RowStream): Task<Filtered> {
  const branches = [branchOf(root)];
  let previous: Row | undefined;
  let count = 0;
  let innerMatches = 0;
  for (const match of matches) {
    if (!(match instanceof Row)) {
      yield match;
      continue;
    }
    const lineage = match.lineage();
    if (previous && lineage[previous.depth] === previous) {
      innerMatches++;
      continue;
    }
    for (const [depth, ancestor] of lineage.slice(0, -1).entries()) {
      if (branches[depth]?.original === ancestor) continue;
      branches.splice(depth, Infinity, branchOf(ancestor, branches[depth - 1]));
    }
    const node = amended(nodeFor(match, branches[match.depth - 1]), {});
    originals.set(node, match);
    branches[match.depth - 1]!.children.push(node);
    previous = match;
    count++;
  }
  return { root: branches[0]!.row, matches: count, innerMatches };
}

/** The stored row of the whole tree for a row of a filtered one, or for its nearest ancestor. */
export function unfilteredRow(row: Row): Row {
  const lineage = row.lineage();
  const depth = lineage.findLastIndex(({ node }) => originals.has(node));
  const original = originals.get(lineage[depth]!.node)!.store();
  return original.followPathOf(lineage.slice(depth + 1));
}

/** Moves a filtered tree on to a later result of the same filter, keeping the state of its rows. */
export function updateFiltered(root: Row, later: Filtered): void {
  refresh(root, later.root.node);
  const pairs: [Row, Row][] = [[root, later.root]];
  for (const [row, model] of pairs) {
    row.forcedOpen ??= true;
    for (const branch of model.stored?.values() ?? []) {
      pairs.push([row.child(branch.index + row.added.length), branch]);
    }
  }
}
