import { InputError } from '#core/errors.js';
import { groupDigits } from '#core/text/numbers.js';
import { hasNumberForName, ObjectType, type GraphData, type SourcePosition } from './graph.js';
import type { Header } from './header.js';
import { StringTable, type StringTableData } from './string-table.js';

const WEAK_ENTRY_NAME = /^\d+ \/ part of key \(.* pair in WeakMap \(table @(\d+)\)$/s;
const MIN_WEAK_ENTRY_NAME_BYTES = 60;

const damage = (what: string) => new InputError(`the snapshot is damaged: ${what}`);

function checkCount(what: string, found: number, stated: number): void {
  if (found === stated) return;
  throw damage(`it should have ${groupDigits(stated)} ${what}, but has ${groupDigits(found)}`);
}

function weakTableIdsOf(strings: StringTable): Uint32Array {
  const ids = new Uint32Array(strings.count);
  for (let index = 0; index < strings.count; index++) {
    if (strings.sourceBytes(index) < MIN_WEAK_ENTRY_NAME_BYTES) continue;
    const match = strings.startsWithDigit(index) && WEAK_ENTRY_NAME.exec(strings.decode(index));
    if (match) ids[index] = Number(match[1]);
  }
  return ids;
}

/** Stores the file's records in columns, and checks that every reference is valid. */
export class GraphBuilder {
  readonly #columns;
  readonly #positions: SourcePosition[] = [];
  readonly #positionNumbersByHash = new Map<number, number>();
  readonly #functionOfScript = new Map<number, number>();
  #objectCount = 0;
  #edgeCount = 0;
  #ownedEdgeCount = 0;
  #maxName = 0;

  constructor(readonly header: Header) {
    const { objectCount, edgeCount } = header;
    this.#columns = {
      types: new Uint8Array(objectCount),
      names: new Uint32Array(objectCount),
      ids: new Uint32Array(objectCount),
      selfSizes: new Float64Array(objectCount),
      firstEdges: new Uint32Array(objectCount + 1),
      domStates: new Uint8Array(objectCount),
      positionNumbers: new Uint32Array(objectCount),
      edgeTypes: new Uint8Array(edgeCount),
      edgeNames: new Uint32Array(edgeCount),
      targets: new Uint32Array(edgeCount),
    };
  }

  addObjects(numbers: Float64Array): void {
    const { types, names, ids, selfSizes, firstEdges, domStates } = this.#columns;
    const { objectTypes, domStateField } = this.header;
    const { width, type, name, id, self_size, edge_count } = this.header.object;
    let object = this.#objectCount;
    let edgeCount = this.#ownedEdgeCount;
    let maxName = this.#maxName;
    for (let at = 0; at < numbers.length; at += width, object++) {
      const objectType = objectTypes[numbers[at + type]! | 0];
      if (objectType === undefined) throw damage('a node has an unknown type');
      const nameIndex = numbers[at + name]!;
      if (nameIndex > maxName) maxName = nameIndex;
      types[object] = objectType;
      names[object] = nameIndex;
      ids[object] = numbers[at + id]!;
      selfSizes[object] = numbers[at + self_size]!;
      edgeCount += numbers[at + edge_count]!;
      firstEdges[object + 1] = edgeCount;
      const domState = domStateField < 0 ? 0 : numbers[at + domStateField]!;
      if (domState !== 0) domStates[object] = domState;
    }
    this.#objectCount = object;
    this.#ownedEdgeCount = edgeCount;
    this.#maxName = maxName;
  }

  addEdges(numbers: Float64Array): void {
    const { edgeTypes, edgeNames, targets } = this.#columns;
    const { objectCount, edgeTypes: knownTypes } = this.header;
    const { width, type, name_or_index, to_node } = this.header.edge;
    const objectWidth = this.header.object.width;
    // A division for each edge would take longer than all the rest.
    const perObjectWidth = 1 / objectWidth;
    let edge = this.#edgeCount;
    let maxName = this.#maxName;
    for (let at = 0; at < numbers.length; at += width, edge++) {
      const edgeType = knownTypes[numbers[at + type]! | 0];
      if (edgeType === undefined) throw damage('an edge has an unknown type');
      const name = numbers[at + name_or_index]!;
      if ((name > maxName || name < 0) && !hasNumberForName(edgeType)) {
        maxName = name < 0 ? Infinity : name;
      }
      const offset = numbers[at + to_node]!;
      const target = (offset * perObjectWidth + 0.5) | 0;
      if (target >= objectCount || target * objectWidth !== offset) {
        throw damage(
          offset < 0 ? 'expected a whole number in its edges' : 'an edge leads to no node',
        );
      }
      edgeTypes[edge] = edgeType;
      edgeNames[edge] = name;
      targets[edge] = target;
    }
    this.#edgeCount = edge;
    this.#maxName = maxName;
  }

  addLocations(numbers: Float64Array): void {
    const { types, positionNumbers } = this.#columns;
    const { width, object_index, script_id, line, column } = this.header.location!;
    for (let at = 0; at < numbers.length; at += width) {
      const object = numbers[at + object_index]! / this.header.object.width;
      const scriptId = numbers[at + script_id]!;
      const number = this.#positionNumber(scriptId, numbers[at + line]!, numbers[at + column]!);
      positionNumbers[object] = number;
      if (types[object] === ObjectType.closure) this.#functionOfScript.set(scriptId, object);
    }
  }

  finish(strings: StringTableData): GraphData {
    const { objectCount, edgeCount, typeNames, extraBytes } = this.header;
    checkCount('nodes', this.#objectCount, objectCount);
    checkCount('edges', this.#edgeCount, edgeCount);
    checkCount('edges that start from a node', this.#ownedEdgeCount, edgeCount);
    if (objectCount === 0) throw damage('it has no nodes');
    const table = new StringTable(strings);
    if (this.#maxName >= table.count) throw damage('a name is missing from its strings');
    return {
      ...this.#columns,
      typeNames,
      extraBytes,
      strings,
      positions: this.#positions,
      functionOfScript: this.#functionOfScript,
      weakTableIds: weakTableIdsOf(table),
    };
  }

  /** Interns a position. Millions of objects share a few, so a lookup allocates nothing. */
  #positionNumber(scriptId: number, line: number, column: number): number {
    let hash = (Math.imul(scriptId, 0x9e3779b1) + Math.imul(line, 0x85ebca6b) + column) >> 2;
    for (; this.#positionNumbersByHash.has(hash); hash++) {
      const number = this.#positionNumbersByHash.get(hash)!;
      const known = this.#positions[number - 1]!;
      if (known.scriptId === scriptId && known.line === line && known.column === column) {
        return number;
      }
    }
    const number = this.#positions.push({ scriptId, line, column });
    this.#positionNumbersByHash.set(hash, number);
    return number;
  }
}
