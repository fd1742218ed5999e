// Reading a body or a Blob, which takes the event loop and so waits for a key.
import { wait, type Task } from '#core/task.js';
import { amended } from '#core/tree/nodes.js';
import { decodedNode } from '../bytes.js';
import { orSilence } from '../contents/iterate.js';
import type { Loader } from '../openers/library-opener.js';

const MAX_BODY_BYTES = 64 * 2 ** 20;
/** A stream of events never ends. What has come is shown once it is silent, or after this long. */
const MAX_READING_MS = 5000;
const SILENCE_MS = 1000;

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
        size === 0 ? source.read() : orSilence(source.read(), SILENCE_MS),
      );
      if (!next) break;
      if (next.done) return { bytes: Buffer.concat(chunks), isWhole: true };
      chunks.push(next.value);
      size += next.value.length;
    }
    return { bytes: Buffer.concat(chunks), isWhole: false };
  } finally {
    // This ends only the clone's branch, which would otherwise keep all that the program reads.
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
