import { ormOpeners } from '#sources/values/orm/index.js';
import { mayBeOrmValue } from '#sources/values/orm/marks.js';
import { finish, settle } from '#core/task.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { createReader } from '#sources/values/index.js';
import { useSourceBundles } from '../../../../support/bundles.js';

useSourceBundles({ orm: await import('#sources/values/orm/orm-bundle.js') });

const ALL_RELATIONS = { empty: true, through: true, scoped: true, showKinds: true };

/** Gives a function that reads a value as the viewer would with these settings. */
export function browser(settings = {}, relations = ALL_RELATIONS) {
  const reader = createReader({ openers: ormOpeners(settings), relations });
  return (value) => reader.node(value, ROOT_KEY);
}

/** Those of the values that would not have the adapters loaded, were they the first in a program. */
export function unmarked(values) {
  return values.filter((value) => !mayBeOrmValue(value));
}

export function rows(node) {
  return Array.from({ length: node.children?.count ?? 0 }, (_, index) => node.children.at(index));
}

function nameOf({ key }) {
  return key.name ?? key.text ?? key.index;
}

export function row(node, name) {
  const found = rows(node).find((child) => nameOf(child) === name);
  if (!found) throw new Error(`No row ${name} among ${rows(node).map(nameOf).join(', ')}`);
  return found;
}

/** A node's rows by name: a leaf as its value, any other as its type. */
export function fields(node) {
  const entries = rows(node).map((child) => [
    nameOf(child),
    child.children ? child.type : child.value(),
  ]);
  return Object.fromEntries(entries);
}

/** The value of a getter's row, whether it ran by itself or waits for a key. */
export function computed(node) {
  return (node.activate ? finish(node.activate()) : node).value();
}

/** One field of each record in a list. */
export function column(list, name) {
  return rows(list).map((record) => row(record, name).value());
}

/** Reads everything that drawing and searching would. */
export function draw(node, depth = 4) {
  node.text();
  node.extension?.('relations');
  if (depth > 0) for (const child of rows(node)) draw(child, depth - 1);
}

/** The rows that `.` adds. */
async function relationRows(node) {
  const work = node.extension('relations');
  return work ? (await settle(work())).result : [];
}

export async function kinds(node) {
  const relations = (await relationRows(node)).filter(({ type }) => type === 'relation');
  return Object.fromEntries(relations.map((each) => [nameOf(each), each.text()]));
}

/** What `.` says beside the relations. */
export async function remarks(node) {
  const others = (await relationRows(node)).filter(({ type }) => type !== 'relation');
  return others.map((each) => `${nameOf(each)}: ${each.text()}`);
}

/** Opens a lazy row, and loads only its first page. */
export async function openFirstPage(node) {
  return (await settle(node.activate())).result;
}

/** Opens a lazy row and loads all its pages. Throws the message of an error row. */
export async function open(node) {
  const opened = await openFirstPage(node);
  while (rows(opened).at(-1)?.text() === 'more') await openFirstPage(rows(opened).at(-1));
  const failure = [opened, ...rows(opened)].find(
    ({ kind }) => kind === 'error' || kind === 'fault',
  );
  if (failure) throw new Error(failure.text());
  return opened;
}

export async function relation(node, name) {
  return (await relationRows(node)).find((each) => nameOf(each) === name);
}

export async function follow(node, name) {
  return open(await relation(node, name));
}

/** The whole numbers from `first` to `last`, in either direction. */
export function range(first, last) {
  const step = first <= last ? 1 : -1;
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, index) => first + index * step);
}
