// Node's streams and servers keep their usual rows, and show their state as a preview.
import { pureValue } from '../inspector/pure-calls.js';
import type { LibraryOpener } from '../openers/library-opener.js';
import { ownData } from '../reflect.js';
import { hasMethods, hasOwn } from '../openers/marks.js';

interface StreamState {
  destroyed?: boolean;
  readableEnded?: boolean;
  readableFlowing?: boolean | null;
  writableFinished?: boolean;
  writable?: boolean;
}

function streamState(stream: StreamState): string {
  if (stream.destroyed) return 'destroyed';
  if (stream.readableEnded) return 'ended';
  if (stream.readableFlowing) return 'flowing';
  if (stream.readableFlowing === false) return 'paused';
  if (stream.writableFinished) return 'finished';
  return stream.writable ? 'writable' : 'not started';
}

function streamOpener(mark: string): LibraryOpener<object> {
  return {
    mark,
    when: (value) => hasOwn(value, mark) && hasMethods(value, 'pipe', 'emit'),
    preview: (stream) => (pureValue(() => streamState(stream)) as string | undefined) ?? '',
  };
}

export const STREAM_OPENERS: readonly LibraryOpener<object>[] = [
  {
    mark: '_connections',
    when: (value) => hasOwn(value, '_connections', '_handle') && hasMethods(value, 'listen'),
    preview: (server) => (ownData(server, '_handle') ? 'listening' : 'not listening'),
  },
  streamOpener('_readableState'),
  streamOpener('_writableState'),
];
