// The elements of arrays, bytes, Maps and Sets, read as they come on screen.
import { types } from 'node:util';
import { plural } from '#core/text/numbers.js';
import type { Children, Key, Node, Upcoming } from '#core/tree/node.js';
import { indexKey, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import { descriptorNode, type Owner } from './properties.js';
import type { Reader } from '../reader.js';
import { ownData, readBuiltIn } from '../reflect.js';
import { elementSeeker } from './seek-element.js';

const TYPED_ARRAY = Object.getPrototypeOf(Uint8Array.prototype) as object;

/** Shorter arrays get a row for each hole. Longer ones, if mostly empty, one for each gap. */
const MAX_DENSE_LISTING_LENGTH = 100;
const SPARSENESS_SAMPLES = 64;
/** A shorter list is often a part of an item of a longer one, which is the one to read ahead in. */
const MIN_READ_AHEAD_LENGTH = 50;

export function isIndexName(name: string | symbol): boolean {
  return typeof name === 'string' && /^(?:0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 32 - 1;
}

export function lengthOf(list: object): number {
  return Array.isArray(list) ? list.length : readBuiltIn<number>(TYPED_ARRAY, 'length', list);
}

/** The bytes of a Buffer, ArrayBuffer or DataView, shared and not copied. */
export function bytesOf(object: object): Uint8Array {
  try {
    if (types.isAnyArrayBuffer(object)) return new Uint8Array(object);
    const prototype = types.isDataView(object) ? DataView.prototype : TYPED_ARRAY;
    const read = <Result>(name: string) => readBuiltIn<Result>(prototype, name, object);
    return new Uint8Array(read<ArrayBuffer>('buffer'), read('byteOffset'), read('byteLength'));
  } catch {
    // The buffer is detached.
    return new Uint8Array();
  }
}

export function holeNode(index: number, size: number): Node {
  const text = size === 1 ? 'empty' : plural(size, 'empty item');
  return { ...noticeNode(indexKey(index), text), kind: 'hole', type: 'hole', size };
}

export function isMostlyEmpty(array: readonly unknown[]): boolean {
  if (array.length <= MAX_DENSE_LISTING_LENGTH) return false;
  let present = 0;
  for (let sample = 0; sample < SPARSENESS_SAMPLES; sample++) {
    if (Object.hasOwn(array, Math.floor((sample * array.length) / SPARSENESS_SAMPLES))) present++;
  }
  return present < SPARSENESS_SAMPLES / 8;
}

/** The index at which each element and each gap starts. */
function runStarts(array: readonly unknown[]): number[] {
  const starts: number[] = [];
  let expected = 0;
  for (const index of Object.keys(array).filter(isIndexName).map(Number)) {
    if (index > expected) starts.push(expected);
    starts.push(index);
    expected = index + 1;
  }
  if (expected < array.length) starts.push(expected);
  return starts;
}

/** Has each read of a long list's item tell the reader which items will probably follow. */
function readingAhead(
  { ahead }: Reader,
  children: Children,
  valueAt: (index: number) => unknown,
): Children {
  if (!ahead || children.count < MIN_READ_AHEAD_LENGTH) return children;
  const expect = (upcoming: Upcoming) =>
    ahead.expect((steps) => {
      const index = upcoming(steps) ?? children.count;
      return index < children.count ? valueAt(index) : undefined;
    });
  function at(index: number): Node {
    expect((steps) => index + steps);
    return children.at(index);
  }
  return { ...children, at, expect };
}

export function elementChildren(reader: Reader, { target, receiver }: Owner): Children {
  const length = lengthOf(target);
  const element = (index: number, gap: number): Node => {
    const descriptor = Reflect.getOwnPropertyDescriptor(target, index);
    if (descriptor) return descriptorNode(reader, indexKey(index), descriptor, receiver);
    return index < lengthOf(target) ? holeNode(index, gap) : noticeNode(indexKey(index), 'deleted');
  };
  if (!Array.isArray(target) || !isMostlyEmpty(target)) {
    const at = (index: number) => element(index, 1);
    const children = { count: length, at, seek: elementSeeker(target, length) };
    return readingAhead(reader, children, (index) => ownData(target, index));
  }
  const starts = runStarts(target);
  return {
    count: starts.length,
    at: (run) => element(starts[run]!, (starts[run + 1] ?? length) - starts[run]!),
  };
}

const GONE = Symbol('gone');

/** Random access to a collection's keys, in one pass that goes only as far as needed. */
function keyReader(keys: Iterator<unknown>): (index: number) => unknown {
  const seen: unknown[] = [];
  return (index) => {
    while (seen.length <= index) {
      const next = keys.next();
      if (next.done) return GONE;
      seen.push(next.value);
    }
    return seen[index];
  };
}

export function mapChildren(reader: Reader, map: object): Children {
  const count = readBuiltIn<number>(Map.prototype, 'size', map);
  const keyAt = keyReader(Map.prototype.keys.call(map));
  const valueAt = (index: number): unknown => Map.prototype.get.call(map, keyAt(index));
  function at(index: number): Node {
    const mapKey = keyAt(index);
    if (mapKey === GONE) return noticeNode({ kind: 'member', index }, 'deleted');
    const key: Key = { kind: 'entry', index, node: reader.node(mapKey, ROOT_KEY) };
    if (!Map.prototype.has.call(map, mapKey)) return noticeNode(key, 'deleted');
    return reader.node(valueAt(index), key);
  }
  return readingAhead(reader, { count, at }, valueAt);
}

export function setChildren(reader: Reader, set: object): Children {
  const count = readBuiltIn<number>(Set.prototype, 'size', set);
  const memberAt = keyReader(Set.prototype.values.call(set));
  function at(index: number): Node {
    const [member, key] = [memberAt(index), { kind: 'member', index } as const];
    return member === GONE ? noticeNode(key, 'deleted') : reader.node(member, key);
  }
  return readingAhead(reader, { count, at }, memberAt);
}
