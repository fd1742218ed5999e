// Reads one object for a search: tests its texts, and hands on the objects that it holds. Ordinary
// objects (see class-facts.ts) are read directly, and any other through its node.
import { types } from 'node:util';
import { orColorCodes } from '#core/search/needle.js';
import type { Pattern } from '#core/search/pattern.js';
import { keyText, MAX_WHOLE_TEXT_LENGTH, valueTexts } from '#core/search/search.js';
import type { Task } from '#core/task.js';
import type { Children, Node } from '#core/tree/node.js';
import { glanceAt, MAX_COMPUTED_DEPTH, MAX_DEPTH, ROOT_KEY } from '#core/tree/nodes.js';
import { createPacer } from '#core/write/walking.js';
import { primitiveText, objectText } from '../classify.js';
import { holeNode, isIndexName, isMostlyEmpty } from '../contents/collections.js';
import { MAX_KEY_LISTING_LENGTH } from '../contents/contents.js';
import { enumerableNames, enumerableSymbols, type PropertyName } from '../contents/properties.js';
import { describeThrown } from '../index.js';
import { ObjectNode } from '../object-node.js';
import type { Outcome } from '../outcome.js';
import type { Reader } from '../reader.js';
import { isObject, ownGetter, type Getter, functionSource } from '../reflect.js';
import { textsIn } from '../self-description.js';
import { ClassCatalogue, type ClassFacts } from './class-facts.js';
import { DeferredCalls, DeferredPrivateFields } from './deferred-reads.js';
import { EntryTable, type Entry, type Link } from './entries.js';
import { TextTests } from './text-tests.js';
import { Queue } from './queue.js';

const STEPS_PER_CLOCK_READING = 32;
const MAX_SMALL_FIELDS = 100;
const MIN_LISTED_ELEMENTS = 100;
const HOLE_TEXTS = valueTexts(holeNode(0, 1));
const NO_PARAMETERS: readonly unknown[] = [];

/** What a search does not look into. */
export type Gap = 'closures' | 'getters' | 'descriptions' | 'longDescriptions' | 'keys' | 'depth';

/** The node, if it is an unmodified `ObjectNode` without a label. */
export function asLiveObject(node: Node): ObjectNode | undefined {
  const isUnchanged = node instanceof ObjectNode && !types.isProxy(node);
  return isUnchanged && node.label === undefined ? node : undefined;
}

/** The own properties that are rows. `undefined` if listing them is slow or has effects. */
function namesOf(object: object): PropertyName[] | undefined {
  if (types.isProxy(object) || types.isModuleNamespaceObject(object)) return undefined;
  if (ArrayBuffer.isView(object)) return undefined;
  if (!Array.isArray(object)) return enumerableNames(object);
  if (object.length > MAX_KEY_LISTING_LENGTH) return enumerableSymbols(object);
  const names = enumerableNames(object);
  // The indexes come first.
  return names.slice(names.findLastIndex(isIndexName) + 1);
}

export class ObjectScanner {
  readonly gaps = new Set<Gap>();
  /** The objects that have been reached and not read, in the order in which they were reached. */
  unread: Entry[] = [];
  readonly entries = new EntryTable((entry) => this.unread.push(entry));
  readonly privateFields = new DeferredPrivateFields<Entry>((entry, value) =>
    this.#follow(entry, value, 'stored'),
  );
  readonly calls = new DeferredCalls<Entry>();
  /** The reading of rows and descriptions that only a node can do, and that may need proofs. */
  readonly deferredTasks = new Queue<{ readonly object: object; readonly task: Task }>();
  readonly #reader: Reader;
  readonly #pattern: Pattern;
  readonly #classes: ClassCatalogue;
  readonly #mapKeys = new EntryTable((entry) => this.#readKeyHeading(entry));
  readonly #rowTests: TextTests<Entry>;
  readonly #headingTests: TextTests<Entry>;
  readonly #isDue = createPacer();
  #stepCount = 0;

  constructor(reader: Reader, pattern: Pattern) {
    this.#reader = reader;
    this.#pattern = pattern;
    this.#classes = new ClassCatalogue(reader);
    this.#rowTests = new TextTests(pattern, (entry) => entry.markPath());
    this.#headingTests = new TextTests(pattern, (entry) => entry.markAsMatch());
  }

  /** The marks are up to date only after this. */
  finishTests(): void {
    this.#rowTests.flush();
    this.#headingTests.flush();
  }

  /** Reads a small object at once, and for a large one gives the task that reads the rest. */
  read(entry: Entry): Task | undefined {
    const names = namesOf(entry.object);
    if (names && this.#classes.isBareFunction(entry.object, names)) {
      return this.#readFunction(entry);
    }
    const facts = names && this.#classes.factsOf(entry.object, names);
    if (!facts) return this.#readAsNode(entry);
    for (const text of facts.typeTexts) this.#headingTests.addName(text, entry);
    if (facts.describers.length > 0) this.#deferDescribers(entry, facts);
    if (!this.#mayEnter(entry)) return undefined;

    for (const text of facts.memberTexts) this.#rowTests.addName(text, entry);
    for (const getter of facts.getters) this.#deferGetter(entry, getter, getter);
    if (facts.privateNames.length > 0) this.privateFields.add(entry, facts.privateNames);
    const isSmall = facts.kind === 'object' && names.length <= MAX_SMALL_FIELDS;
    if (!isSmall) return this.#readInSlices(entry, facts, names);
    for (const name of names) this.#readField(entry, name);
    return undefined;
  }

  /** Reads the clock only now and then, which is worth it at this rate. */
  shouldPause(): boolean {
    return ++this.#stepCount % STEPS_PER_CLOCK_READING === 0 && this.#isDue();
  }

  *#readInSlices(entry: Entry, { kind }: ClassFacts, names: readonly PropertyName[]): Task {
    if (kind === 'array') yield* this.#readElements(entry);
    else if (kind !== 'object') yield* this.#readCollection(entry, kind === 'map');
    for (const name of names) {
      this.#readField(entry, name);
      if (this.shouldPause()) yield;
    }
  }

  #readFunction(entry: Entry): undefined {
    this.gaps.add('closures');
    this.#headingTests.add(objectText(entry.object, 'function'), entry);
  }

  #readField(entry: Entry, name: PropertyName): void {
    this.#rowTests.addName(String(name), entry);
    this.#followProperty(entry, name);
  }

  #mayEnter({ depth, computedDepth }: Entry): boolean {
    const isWithinBounds = depth < MAX_DEPTH && computedDepth <= MAX_COMPUTED_DEPTH;
    if (!isWithinBounds) this.gaps.add('depth');
    return isWithinBounds;
  }

  *#readElements(entry: Entry): Task {
    const array = entry.object as unknown[];
    // A sparse array may be billions long.
    const indexes = isMostlyEmpty(array) ? Object.keys(array).filter(isIndexName) : undefined;
    const { length } = indexes ?? array;
    // Its gaps are rows, whose texts only its node knows.
    if (indexes) entry.markPath();
    else if (length >= MIN_LISTED_ELEMENTS) entry.elements = [];
    for (let position = 0; position < length; position++) {
      const index = indexes?.[position] ?? position;
      const element = Object.hasOwn(array, index)
        ? this.#followProperty(entry, index)
        : this.#readHole(entry);
      entry.elements?.push(element);
      if (this.shouldPause()) yield;
    }
  }

  #readHole(array: Entry): undefined {
    for (const text of HOLE_TEXTS) this.#rowTests.addName(text, array);
  }

  *#readCollection(entry: Entry, isMap: boolean): Task {
    const pairs = isMap
      ? Map.prototype.entries.call(entry.object)
      : Set.prototype.entries.call(entry.object);
    for (const [key, value] of pairs as Iterable<[unknown, unknown]>) {
      if (isMap) this.#readMapKey(entry, key);
      this.#follow(entry, value, 'stored');
      if (this.shouldPause()) yield;
    }
  }

  /** Of a key that is an object, only the text in its row is searched. */
  #readMapKey(map: Entry, key: unknown): void {
    if (!isObject(key)) return this.#rowTests.add(primitiveText(key), map);
    this.gaps.add('keys');
    this.#mapKeys.reach(key, map);
  }

  #readKeyHeading(entry: Entry): void {
    const key = entry.object;
    const names = namesOf(key);
    const facts = names && this.#classes.factsOf(key, names);
    if (facts) this.#deferDescribers(entry, facts);
    else this.#defer(entry, this.#readHeading(entry, this.#reader.node(key, ROOT_KEY)));
  }

  #followProperty(entry: Entry, name: PropertyKey): Entry | undefined {
    const object = entry.object as Record<PropertyKey, unknown>;
    const getter = ownGetter(object, name);
    if (!getter) return this.#follow(entry, object[name], 'stored');
    // Each object may have a getter of its own, made from the same source.
    this.#deferGetter(entry, getter, functionSource(getter));
    return undefined;
  }

  /** Takes the value of one of the holder's rows. Gives its entry, if it is an object. */
  #follow(holder: Entry, value: unknown, link: Link): Entry | undefined {
    if (isObject(value)) return this.entries.reach(value, holder, link);
    this.#rowTests.addValue(value, holder);
    return undefined;
  }

  #defer({ object }: Entry, task: Task): void {
    this.deferredTasks.push({ object, task });
  }

  #deferGetter(entry: Entry, fn: Getter, batchKey: unknown): void {
    const call = { fn, receiver: entry.object, parameters: NO_PARAMETERS, subject: entry };
    this.calls.add(batchKey, call, this.#takeGetter);
  }

  readonly #takeGetter = (entry: Entry, outcome: Outcome | undefined): void => {
    if (!outcome) this.gaps.add('getters');
    else if ('value' in outcome) this.#follow(entry, outcome.value, 'getter');
    else {
      this.#rowTests.add(describeThrown(outcome.thrown), entry);
      this.#follow(entry, outcome.thrown, 'getter');
    }
  };

  #deferDescribers(entry: Entry, { describers }: ClassFacts): void {
    for (const describer of describers) {
      const { method: fn, parameters } = describer;
      this.calls.add(
        describer,
        { fn, receiver: entry.object, parameters, subject: entry },
        this.#takeDescription,
      );
    }
  }

  readonly #takeDescription = (entry: Entry, outcome: Outcome | undefined): void => {
    if (!outcome) this.gaps.add('descriptions');
    const result = outcome && 'value' in outcome ? outcome.value : undefined;
    const { texts, isCut } = textsIn(result);
    if (isCut) this.gaps.add('longDescriptions');
    for (const text of texts) if (text !== '') this.#headingTests.add(text, entry);
  };

  /** For what an opener shows, and for functions, errors, proxies and the like. */
  *#readAsNode(entry: Entry): Task {
    const node = this.#reader.node(entry.object, ROOT_KEY);
    const live = asLiveObject(node);
    if (node.kind === 'function') this.gaps.add('closures');
    const reading = this.#readNode(entry, node, live?.unfoldedChildren);
    // The rows of an instance without fields may come from its description.
    if (live?.mayDescribeItself && live.lacksFields) this.#defer(entry, reading);
    else yield* reading;
    if (this.#isDue()) yield;
  }

  *#readNode(entry: Entry, node: Node, unfolded: Children | undefined): Task {
    const heading = this.#readHeading(entry, node);
    if (asLiveObject(node)?.mayDescribeItself) this.#defer(entry, heading);
    else yield* heading;
    if (this.#mayEnter(entry)) yield* this.#readRows(entry, node, unfolded ?? node.children);
  }

  *#readHeading(entry: Entry, node: Node): Task {
    for (const text of valueTexts(node)) this.#headingTests.add(text, entry);
    const hasLongText = node.textChunks && (node.size ?? Infinity) >= MAX_WHOLE_TEXT_LENGTH;
    if (hasLongText) entry.markAsMatch();
    const live = asLiveObject(node);
    if (live?.refusedDescriber) this.gaps.add('descriptions');
    if (live?.hasCutDescription) this.gaps.add('longDescriptions');
  }

  *#readRows(entry: Entry, parent: Node, children: Children | undefined): Task {
    const { needle } = this.#pattern;
    const sought = needle && children?.seek && orColorCodes(needle);
    // A file searches itself, and bytes are too many to make rows of twice.
    if (parent.lazyValue || (parent.kind === 'bytes' && !sought)) return entry.markPath();
    for (let index = 0; children && index < children.count; index++) {
      if (sought) index = yield* children.seek!(sought, index, 1);
      if (index < 0 || index >= children.count) return;
      const row = glanceAt(children, index);
      const isUnreadGetter = !(row instanceof ObjectNode) && row.kind === 'notice';
      if (isUnreadGetter) this.#defer(entry, this.#readRowAt(entry, children, index));
      else yield* this.#readRow(entry, row.label === undefined ? row : children.at(index));
      if (this.#isDue()) yield;
    }
  }

  *#readRowAt(entry: Entry, children: Children, index: number): Task {
    yield* this.#readRow(entry, children.at(index));
  }

  *#readRow(entry: Entry, row: Node): Task {
    const { key } = row;
    if (key.kind === 'entry') this.#readMapKey(entry, key.node.value());
    else this.#rowTests.add(keyText(key) ?? '', entry);
    if (!asLiveObject(row)) {
      for (const text of valueTexts(row)) this.#rowTests.add(text, entry);
      if (row.kind === 'notice' && row.activate) this.gaps.add('getters');
    }
    if (row instanceof ObjectNode) {
      this.#follow(entry, row.identity, row.computed ? 'getter' : 'opener');
    } else if (row.children && !row.unbounded) yield* this.#readRows(entry, row, row.children);
  }
}
