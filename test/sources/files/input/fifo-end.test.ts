import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { endWithWriters } from '#sources/files/input/fifo-end.js';
import { folderWith } from '../../../support/terminal.js';

afterEach(() => vi.useRealTimers());

/** A real FIFO, and a stream that hears nothing of it from the event loop. */
function fifo({ hadWriter = false, bytesRead = 0 } = {}) {
  const path = join(folderWith(), 'fifo');
  execFileSync('mkfifo', [path]);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  onTestFinished(() => closeSync(fd));
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const stream = Object.assign(new Readable({ read() {} }), { bytesRead });
  return { stream: endWithWriters(stream, fd, hadWriter), openWriter: () => openSync(path, 'w') };
}

const check = () => vi.advanceTimersByTime(500);

test('it waits for a writer, and through its silence, and ends when that has gone', async () => {
  const { stream, openWriter } = fifo();
  check();
  const writer = openWriter();
  check();
  writeSync(writer, 'late');
  closeSync(writer);
  check();
  expect(String(stream.read())).toBe('late');
  check();
  expect(await text(stream)).toBe('');
  check();
  expect(vi.getTimerCount()).toBe(0);
});

test('a writer that wrote nothing ends it too', async () => {
  const { stream, openWriter } = fifo();
  const writer = openWriter();
  check();
  closeSync(writer);
  check();
  expect(await text(stream)).toBe('');
});

test.each([{ hadWriter: true }, { bytesRead: 1 }])(
  'so does one that has gone: %o',
  async (past) => {
    expect(await text(fifo(past).stream)).toBe('');
  },
);
