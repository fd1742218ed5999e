// The root node of a heap snapshot, with one section for each analysis.
import { groupDigits, plural, formatBytes } from '#core/text/numbers.js';
import { span } from '#core/text/spans.js';
import type { Children, Node } from '#core/tree/node.js';
import { listOf, propertyKey, ROOT_KEY } from '#core/tree/nodes.js';
import type { Analysis } from '../analysis/analyse.js';
import type { Growth } from '../analysis/growth.js';
import { ROOT } from '../snapshot/graph.js';
import { changedClassNode, classNode, classRecord, repeatedStringNode } from './class-nodes.js';
import { dominatedBy } from './dominator-nodes.js';
import { container, listFrom, plainNode } from './plain-nodes.js';
import { changeText } from './sizes.js';
import { describeSuspect, suspectNode } from './suspect-nodes.js';
import type { HeapView } from './view.js';

/** `unbounded` makes all sections but the suspects start closed. */
function section(name: string, about: string, children: Children): Node {
  const summary = () => [span(`(${groupDigits(children.count)}) ${about}`, 'muted')];
  return container(propertyKey(name), 'array', children, {
    summary,
    unbounded: name !== 'suspects',
  });
}

/** The numbers of the classes that have instances, largest first. */
export function classesBySize({ heap }: HeapView): number[] {
  const { classes } = heap.data;
  return [...classes.keys()]
    .filter((number) => classes[number]!.count > 0)
    .sort((a, b) => classes[b]!.retainedSize - classes[a]!.retainedSize);
}

/** The classes of either snapshot, those that grew most first. */
function classesByGrowth({ heap }: HeapView, { changes }: Growth): number[] {
  const { classes } = heap.data;
  return [...classes.keys()]
    .filter((number) => classes[number]!.count > 0 || changes[number]!.removed > 0)
    .sort(
      (a, b) =>
        changes[b]!.sizeChange - changes[a]!.sizeChange ||
        classes[b]!.retainedSize - classes[a]!.retainedSize,
    );
}

function growthSection(view: HeapView, growth: Growth): Node {
  const changed = classesByGrowth(view, growth).filter((number) => {
    const { added, removed, sizeChange } = growth.changes[number]!;
    return added !== removed || sizeChange !== 0;
  });
  const maxChange = growth.changes.reduce(
    (max, each) => Math.max(max, Math.abs(each.sizeChange)),
    0,
  );
  const rows = listFrom(changed, (classNumber, key) =>
    changedClassNode(view, { classNumber, growth, maxChange }, key),
  );
  return section('growth', 'classes, by change in size', rows);
}

export function reportNode(view: HeapView, analysis: Analysis, extraRows: Node[] = []): Node {
  const { heap } = view;
  const { growth, repeatedStrings, suspectBaseSize } = analysis;
  const isGrowth = growth?.isSameProcess ?? false;
  const suspects = analysis.suspects.map((suspect) => ({
    object: suspect.object,
    facts: describeSuspect(heap, suspect, isGrowth),
    wholeSize: suspectBaseSize,
  }));
  const classes = classesBySize(view);
  const wasted = repeatedStrings.reduce((sum, { wastedSize }) => sum + wastedSize, 0);
  const piles = isGrowth ? 'new objects pile up' : 'memory piles up';
  const sections = [
    section(
      'suspects',
      suspects.length > 0 ? `where ${piles}` : `no place where ${piles}`,
      listFrom(suspects, (suspect, key) => suspectNode(view, suspect, key)),
    ),
    ...(growth ? [growthSection(view, growth)] : []),
    section(
      'classes',
      'by retained size',
      listFrom(classes, (number, key) => classNode(view, number, key)),
    ),
    section('dominators', 'what each object alone keeps alive', dominatedBy(view, ROOT)),
    section(
      'strings',
      `repeated, wasting ${formatBytes(wasted)}`,
      listFrom(repeatedStrings, (repeated, key) => repeatedStringNode(view, repeated, key)),
    ),
    ...extraRows,
  ];

  const report = () => ({
    totalSize: heap.totalSize,
    suspects: suspects.map(({ facts: { path, retainedSize } }) => ({ path, retainedSize })),
    classes: (growth ? classesByGrowth(view, growth) : classes).map((number) =>
      classRecord(view, number, growth),
    ),
  });
  const sizes = growth
    ? `${formatBytes(growth.earlierSize)} → ${formatBytes(heap.totalSize)} (${changeText(heap.totalSize - growth.earlierSize)})`
    : formatBytes(heap.totalSize);
  let data: Node | undefined;
  return container(ROOT_KEY, 'object', listOf(sections), {
    type: 'Heap',
    summary: () => [
      span('Heap ', 'type'),
      span(sizes, 'number'),
      span(` · ${plural(heap.graph.count, 'object')}`, 'muted'),
    ],
    data: () => (data ??= plainNode(report(), ROOT_KEY)),
  });
}
