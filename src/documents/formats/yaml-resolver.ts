import type { Pair, ParsedNode, Scalar } from 'yaml';
import { InputError } from '../../support/errors.js';
import { library } from '../../support/libraries.js';
import { tooDeep } from '../faults.js';
import { describeSize, MAX_EXPANDED_BYTES, MAX_RECURSIVE_DEPTH } from '../limits.js';
import { jsonSpelling } from '../numbers.js';
import type { Collection, Member, YamlValue } from './yaml-node.js';

/** What a row weighs beside its text. */
const ROW_WEIGHT = 32;

const STANDARD_TAG = 'tag:yaml.org,2002:';

type ParsedPair = Pair<ParsedNode | null, ParsedNode | null>;

export interface Damage {
  readonly offset: number;
  readonly cause: string;
}

function weightOf(value: YamlValue): number {
  return 'members' in value ? value.weight : value.text.length;
}

export function addMember(collection: Collection, member: Member): void {
  collection.members.push(member);
  collection.weight += ROW_WEIGHT + (member.name?.length ?? 0) + weightOf(member.value);
  if (collection.weight > MAX_EXPANDED_BYTES) {
    const limit = describeSize(MAX_EXPANDED_BYTES);
    throw new InputError(`its aliases expand to more than the limit of ${limit}`);
  }
}

function scalarValue({ value, source = '' }: Scalar): YamlValue {
  if (value === null || typeof value === 'boolean') return { kind: 'word', text: String(value) };
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    return { kind: 'string', text: typeof value === 'string' ? value : source };
  }
  // The same digits may mean another number in YAML 1.1, where 010 is 8.
  const spelled = jsonSpelling(source);
  const text = spelled && Number(spelled) === Number(value) ? spelled : String(value);
  return { kind: 'word', text, note: text === source ? undefined : `written ${source}` };
}

function markDuplicates(members: readonly Member[]): void {
  const seen = new Map<string | undefined, Member>();
  for (const member of members) {
    const earlier = seen.get(member.name);
    if (earlier) earlier.note = member.note = 'duplicate key';
    seen.set(member.name, member);
  }
}

/**
 * Turns one parsed document into values, as far as the first damage. The library's own conversion
 * would lose digits, key order and tags, and takes quadratic time over aliases.
 */
export class YamlResolver {
  private readonly yaml = library('yaml');
  private readonly anchors = new Map<string, YamlValue>();

  constructor(
    private readonly text: string,
    public damage: Damage | undefined,
  ) {}

  /** Gives nothing for what lies at or after the damage. */
  resolve(node: ParsedNode | null, depth = 0): YamlValue | undefined {
    if (node === null) return { kind: 'word', text: 'null' };
    const [start, end] = node.range;
    if (this.isDamaged(start)) return undefined;
    if (depth > MAX_RECURSIVE_DEPTH) return this.fail(start, tooDeep(MAX_RECURSIVE_DEPTH));
    if (this.yaml.isAlias(node)) {
      return this.anchors.get(node.source) ?? this.fail(start, `no anchor &${node.source} above`);
    }
    if (this.yaml.isScalar(node)) {
      return this.isDamaged(end - 1) ? undefined : this.named(node, scalarValue(node));
    }

    const isMap = this.yaml.isMap(node);
    const collection: Collection = { kind: isMap ? 'object' : 'array', members: [], weight: 0 };
    // Named before it is filled, since it may hold itself.
    const value = this.named(node, collection);
    if (isMap) this.fillMap(collection, node.items, depth + 1);
    else this.fillSequence(collection, node.items, depth + 1);
    if (value !== collection) (value as Collection).weight += collection.weight;
    return value;
  }

  private isDamaged(offset: number): boolean {
    return this.damage !== undefined && offset >= this.damage.offset;
  }

  private fail(offset: number, cause: string): undefined {
    this.damage = { offset, cause };
  }

  /** Applies a node's tag and anchor. An application's tag becomes a key, so that it is printed. */
  private named({ tag, anchor }: ParsedNode, content: YamlValue): YamlValue {
    let value = content;
    if (tag !== undefined && tag !== '!' && !tag.startsWith(STANDARD_TAG)) {
      value = { kind: 'object', members: [], weight: 0 };
      addMember(value, { name: tag, value: content });
    }
    if (anchor === undefined) return value;
    if ('members' in value) value.isAnchored = true;
    this.anchors.set(anchor, value);
    return value;
  }

  private fillSequence(sequence: Collection, items: readonly ParsedNode[], depth: number): void {
    for (const item of items) {
      const value = this.resolve(item, depth);
      if (!value) return;
      addMember(sequence, { value });
    }
  }

  private fillMap(map: Collection, pairs: readonly ParsedPair[], depth: number): void {
    const own: Member[] = [];
    const merges = new Map<Member, Collection[]>();
    for (const pair of pairs) {
      const key = this.resolve(pair.key, depth);
      const value = key && this.resolve(pair.value, depth);
      if (!value) break;
      const member = { name: this.nameOf(pair.key, key), value };
      const sources = this.mergeSources(pair.key, value);
      if (sources) merges.set(member, sources);
      own.push(member);
    }
    markDuplicates(own.filter((member) => !merges.has(member)));

    const taken = new Set(merges.size > 0 ? own.map(({ name }) => name) : []);
    for (const member of own) {
      if (!merges.has(member)) addMember(map, member);
      for (const { name, value } of merges.get(member)?.flatMap(({ members }) => members) ?? []) {
        if (!taken.has(name)) addMember(map, { name, value, note: 'merged' });
        taken.add(name);
      }
    }
  }

  private nameOf(node: ParsedNode | null, key: YamlValue): string {
    if (key.kind === 'string') return key.text;
    if (node === null) return '';
    if (this.yaml.isAlias(node) && key.kind === 'word') return key.text;
    return this.text.slice(node.range[0], node.range[1]).trim();
  }

  private mergeSources(key: ParsedNode | null, value: YamlValue): Collection[] | undefined {
    if (!this.yaml.isScalar(key) || key.type !== 'PLAIN' || key.source !== '<<') return undefined;
    const sources = value.kind === 'array' ? value.members.map((item) => item.value) : [value];
    const isMap = (source: YamlValue): source is Collection => source.kind === 'object';
    return sources.every(isMap) ? [...new Set(sources)] : undefined;
  }
}
