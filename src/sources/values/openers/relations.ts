// What `.` adds: a row for each relation, which runs its query when it is opened.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, listOf, noticeNode } from '#core/tree/nodes.js';
import type { Relation, RelationSettings } from './opener.js';
import { QueryRun, runQuery, type OrmQuery } from './queries.js';
import type { Reader } from '../reader.js';

export type OrmRelation = Relation & OrmQuery;

/** A text row among the relations. Its members, if any, are its children. */
export interface RelationGroup {
  readonly name: string;
  readonly remark: string;
  readonly members: readonly RelationEntry[];
}

export type RelationEntry = OrmRelation | RelationGroup;

/** The settings that can hide a relation. */
type HidingSetting = Exclude<keyof RelationSettings, 'showKinds'>;

function relationNode(reader: Reader, relation: OrmRelation): Node {
  const key = labelKey(relation.name);
  const traits = [relation.kind, relation.through && 'through', relation.scoped && 'scoped'];
  const kind = reader.settings.relations.showKinds ? traits.filter(Boolean).join(', ') : '';
  return {
    ...noticeNode(key, kind || 'relation'),
    type: 'relation',
    activate: () => runQuery(reader, key, relation, kind),
  };
}

/** A text row whose children are loaded by `findRows` when it is opened. */
function foldNode(name: string, remark: string, findRows: () => Task<Node[]>): Node {
  const notice = noticeNode(labelKey(name), remark);
  function* activate(): Task<Node> {
    const children = listOf(yield* findRows());
    return { ...notice, children, rerun: (lazy) => lazy?.activate?.() ?? activate() };
  }
  return { ...notice, activate };
}

function groupNode(reader: Reader, { name, remark, members }: RelationGroup): Node {
  if (members.length === 0) return noticeNode(labelKey(name), remark);
  return foldNode(name, remark, () => entryRows(reader, members));
}

function hiddenNode(reader: Reader, hidden: ReadonlyMap<OrmRelation, HidingSetting>): Node {
  const settings = [...new Set(hidden.values())].map((name) => `relations.${name}`);
  return foldNode('hidden', `${hidden.size} by ${settings.join(', ')}`, function* () {
    return [...hidden.keys()].map((relation) => relationNode(reader, relation));
  });
}

function* isEmpty(relation: OrmRelation): Task<boolean> {
  if (relation.risk?.() !== undefined) return false;
  try {
    return (yield* new QueryRun(relation).load(0, 1)).items.length === 0;
  } catch {
    // Keep the row, which shows the error when it is opened.
    return false;
  }
}

function* settingThatHides(reader: Reader, relation: OrmRelation): Task<HidingSetting | undefined> {
  const { empty, through, scoped } = reader.settings.relations;
  if (relation.through && !through) return 'through';
  if (relation.scoped && !scoped) return 'scoped';
  if (empty) return undefined;
  return (yield* isEmpty(relation)) ? 'empty' : undefined;
}

function* entryRows(reader: Reader, entries: readonly RelationEntry[]): Task<Node[]> {
  const rows: Node[] = [];
  const hidden = new Map<OrmRelation, HidingSetting>();
  for (const entry of entries) {
    if (!('load' in entry)) {
      rows.push(groupNode(reader, entry));
      continue;
    }
    const setting = yield* settingThatHides(reader, entry);
    if (setting) hidden.set(entry, setting);
    else rows.push(relationNode(reader, entry));
  }
  return hidden.size > 0 ? [...rows, hiddenNode(reader, hidden)] : rows;
}

/** The task for `.`, or `undefined` if there are no relations. */
export function relationRows(
  reader: Reader,
  entries: readonly RelationEntry[],
): (() => Task<Node[]>) | undefined {
  return entries.length > 0 ? () => entryRows(reader, entries) : undefined;
}
