// Reads a body or a Blob. That needs the event loop, so it happens only when the user asks.
import { wait, type Task } from '#core/task.js';
import { amended } from '#core/tree/nodes.js';
import { decodedNode } from '../bytes.js';
import { withTimeout } from '../contents/iterate.js';
import type { Loader } from '../openers/library-opener.js';

const MAX_BODY_BYTES = 64 * 2 ** 20;
/** An event stream never ends, so reading stops after this long, or when the stream goes idle. */
const MAX_READING_MS = 5000;
const IDLE_TIMEOUT_MS = 1000;

/** Some versions of Node's fetch cancel the original's body when a clone is collected. */
const clones = new WeakMap<object, object[]>();

interface Received {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
}

function* receive(stream: ReadableStream<Uint8Array>): Task<Received> {
  const source = stream.getReader();
  const chunks: Uint8Array[] = [];
  const deadline = performance.now() + MAX_READING_MS;
  try {
    for (let size = 0; size < MAX_BODY_BYTES && performance.now() < deadline;) {
      yield { label: 'Reading bytes', done: size };
      const next = yield* wait(() =>
        size === 0 ? source.read() : withTimeout(source.read(), IDLE_TIMEOUT_MS),
      );
      if (!next) break;
      if (next.done) return { bytes: Buffer.concat(chunks), isWhole: true };
      chunks.push(next.value);
      size += next.value.length;
    }
    return { bytes: Buffer.concat(chunks), isWhole: false };
  } finally {
    // This cancels only the clone, which would otherwise buffer all that the program reads.
    source.cancel().catch(() => {});
  }
}

function streamLoader(open: () => ReadableStream<Uint8Array>): Loader {
  return function* (reader, key) {
    // Under scry.sync this throws, before anything has been cloned.
    yield* wait(() => undefined);
    const { bytes, isWhole } = yield* receive(open());
    const node = decodedNode(reader, bytes, key);
    return isWhole ? node : amended(node, { note: 'so far' });
  };
}

export function bodyLoader(message: object, clone: () => Pick<Response, 'body'>): Loader {
  return streamLoader(() => {
    const copy = clone();
    clones.set(message, [...(clones.get(message) ?? []), copy]);
    return copy.body as ReadableStream<Uint8Array>;
  });
}

export function blobLoader(blob: Blob): Loader {
  return streamLoader(() => blob.stream() as ReadableStream<Uint8Array>);
}
