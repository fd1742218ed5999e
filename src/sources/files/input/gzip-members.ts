// Reads gzip one member at a time (RFC 1952). Node's own gunzip takes stray bytes after the last
// member for damage, and then drops the last of the data.

import type { Zlib } from 'node:zlib';
import { InputError, orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import type { ChunkReader } from './chunk-reader.js';

const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const DEFLATE = 8;
const Flag = { HeaderCrc: 2, Extra: 4, Name: 8, Comment: 16, Reserved: 0xe0 };
const MAX_SMALL_MEMBER_BYTES = 2 ** 18;

/** Unpacks raw deflate data. `onStart` is given the stream that does so. */
type Inflate = (
  packed: AsyncIterable<Buffer>,
  onStart: (inflater: Zlib) => void,
) => AsyncIterable<Buffer>;

export const startsGzipMember = (bytes: Buffer) => bytes[0] === 0x1f && bytes[1] === 0x8b;

const damaged = () => new InputError('the gzip data is damaged');

async function take(reader: ChunkReader, length: number): Promise<Buffer> {
  if (!(await reader.has(length))) throw new InputError('the gzip data is cut short');
  return reader.take(length);
}

async function skipHeader(reader: ChunkReader): Promise<void> {
  const [, , method, flags = 0] = await take(reader, 4);
  if (method !== DEFLATE || flags & Flag.Reserved) throw damaged();
  await take(reader, HEADER_BYTES - 4);
  if (flags & Flag.Extra) await take(reader, (await take(reader, 2)).readUInt16LE());
  for (const text of [Flag.Name, Flag.Comment]) {
    if (flags & text) while ((await take(reader, 1))[0] !== 0);
  }
  if (flags & Flag.HeaderCrc) await take(reader, 2);
}

/** A stream is slow to set up, and a log may have a member for each line. */
function smallMember(reader: ChunkReader): Buffer[] | undefined {
  const options = { info: true, maxOutputLength: MAX_SMALL_MEMBER_BYTES };
  const result: unknown = orUndefined(() =>
    library('node:zlib').inflateRawSync(reader.pending, options),
  );
  const { buffer, engine } = (result ?? {}) as { buffer?: Buffer; engine?: Zlib };
  if (!buffer || !engine) return undefined;
  reader.take(engine.bytesWritten);
  return [buffer];
}

/** The inflater is fed beyond the member's end, so bytes are taken only once it has used them. */
async function* largeMember(reader: ChunkReader, inflate: Inflate): AsyncIterable<Buffer> {
  let inflater: Zlib | undefined;
  let [fedLength, takenLength, isOver] = [0, 0, false];
  function takeUsed(): void {
    takenLength += reader.take((inflater?.bytesWritten ?? 0) - takenLength).length;
  }
  async function* packed(): AsyncIterable<Buffer> {
    while (!isOver && (await reader.has(fedLength - takenLength + 1)) && !isOver) {
      const chunk = reader.pending.subarray(fedLength - takenLength);
      fedLength += chunk.length;
      yield chunk;
      if (!isOver) takeUsed();
    }
  }
  yield* inflate(packed(), (started) => (inflater = started));
  isOver = true;
  takeUsed();
}

/** Yields the data of each member, and leaves what follows the last one in the reader. */
export async function* gzipData(reader: ChunkReader, inflate: Inflate): AsyncIterable<Buffer> {
  // Node has `crc32` from 20.15. Before that, only the length is checked.
  const { crc32 } = library('node:zlib') as { crc32?: (data: Buffer, crc: number) => number };
  while ((await reader.has(2)) && startsGzipMember(reader.pending)) {
    await skipHeader(reader);
    let [crc, length] = [0, 0];
    for await (const chunk of smallMember(reader) ?? largeMember(reader, inflate)) {
      crc = crc32?.(chunk, crc) ?? 0;
      length += chunk.length;
      yield chunk;
    }
    const trailer = await take(reader, TRAILER_BYTES);
    const hasRightCrc = !crc32 || trailer.readUInt32LE(0) === crc;
    if (!hasRightCrc || trailer.readUInt32LE(4) !== length % 2 ** 32) throw damaged();
  }
}
