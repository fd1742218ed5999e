// A pino transport, such as pino-pretty, writes from a thread of its own, where its output cannot be
// held. So its lines are held before they go there.
import { createRequire } from 'node:module';

/** Beyond this, held lines are written and not dropped, since they may be meant for a file. */
const MAX_HELD_LENGTH = 4 * 1024 * 1024;
const THREAD_STREAM = /[\\/]node_modules[\\/]thread-stream[\\/]index\.js$/;

interface ThreadStream {
  write: (this: ThreadStream, line: string | Uint8Array) => boolean;
  flushSync: (this: ThreadStream) => void;
  end: (this: ThreadStream) => void;
}

function holdLinesOf(prototype: ThreadStream): () => void {
  const { write, flushSync, end } = prototype;
  const held: { stream: ThreadStream; line: string | Uint8Array }[] = [];
  let heldLength = 0;

  /** Writes the held lines, and returns their streams. */
  function passOn(): Set<ThreadStream> {
    const lines = held.splice(0);
    heldLength = 0;
    for (const { stream, line } of lines) write.call(stream, line);
    return new Set(lines.map(({ stream }) => stream));
  }
  const afterHeld = (method: () => void) =>
    function (this: ThreadStream): void {
      passOn();
      method.call(this);
    };

  prototype.write = function (line) {
    held.push({ stream: this, line });
    heldLength += line.length;
    if (heldLength > MAX_HELD_LENGTH) passOn();
    return true;
  };
  prototype.flushSync = afterHeld(flushSync);
  prototype.end = afterHeld(end);

  return () => {
    Object.assign(prototype, { write, flushSync, end });
    try {
      // A signal may be about to end the program.
      for (const stream of passOn()) stream.flushSync();
    } catch {
      // Its thread has ended, which the stream itself reports.
    }
  };
}

/** Returns the functions that undo this, and write the held lines. */
export function holdPinoTransports(): (() => void)[] {
  const { cache } = createRequire(import.meta.url);
  return Object.keys(cache)
    .filter((file) => THREAD_STREAM.test(file))
    .flatMap((file) => (cache[file]?.exports as { prototype?: ThreadStream }).prototype ?? [])
    .map(holdLinesOf);
}
