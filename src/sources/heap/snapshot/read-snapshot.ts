import type { Chunks } from '#sources/files/input/unpack.js';
import { GraphBuilder } from './graph-builder.js';
import { Graph } from './graph.js';
import { notASnapshot, parseHeader } from './header.js';
import { JsonCursor } from './json-cursor.js';
import type { StringTableData } from './string-table.js';

async function readKey(cursor: JsonCursor): Promise<string> {
  const key = String(await cursor.value());
  await cursor.expect(':');
  return key;
}

async function readHeader(cursor: JsonCursor): Promise<GraphBuilder> {
  const first = await cursor.peek();
  if (first === '') throw notASnapshot('it is empty');
  if (first !== '{') throw notASnapshot('it is no JSON object');
  await cursor.expect('{');
  const key = (await cursor.peek()) === '}' ? '' : await readKey(cursor);
  if (key !== 'snapshot') throw notASnapshot('it does not begin with the key "snapshot"');
  return new GraphBuilder(parseHeader(await cursor.value()));
}

/** `expectedBytes` only saves copying, and may be wrong. */
export async function readSnapshot(chunks: Chunks, expectedBytes = 0): Promise<Graph> {
  const cursor = new JsonCursor(chunks);
  const builder = await readHeader(cursor);
  const { object, edge, location } = builder.header;
  let strings: StringTableData | undefined;
  while ((await cursor.expect(',}')) === ',') {
    const key = await readKey(cursor);
    cursor.part = key;
    if (key === 'nodes') {
      await cursor.records(object.width, (numbers) => builder.addObjects(numbers));
    } else if (key === 'edges') {
      // Since Node 24, V8 writes an index of 2^31 or more as a negative 32-bit number.
      await cursor.records(edge.width, (numbers) => builder.addEdges(numbers), { isSigned: true });
    } else if (key === 'locations' && location) {
      await cursor.records(location.width, (numbers) => builder.addLocations(numbers));
    } else if (key === 'strings') {
      strings = await cursor.strings(expectedBytes - cursor.offset);
    } else {
      await cursor.skipValue();
    }
  }
  if ((await cursor.peek()) !== '') throw cursor.damage('there is more after its end');
  if (!strings) throw cursor.damage('it has no strings');
  return new Graph(builder.finish(strings));
}
