import { closeSync, openSync, readSync } from 'node:fs';
import { expect, test } from 'vitest';
import { positionOf } from '#sources/files/input/position.js';
import { saved } from '../support.js';

const CONTENTS = {
  short: 'one\ntwo\nthree\n',
  long: Array.from({ length: 100_000 }, (_, line) => line).join('\n'),
  repetitive: 'abcd'.repeat(150_000),
};

test.each(Object.entries(CONTENTS))('the position in a %s file is found', (name, content) => {
  const path = saved(name, content);
  for (const position of [0, 4]) {
    const fd = openSync(path, 'r');
    readSync(fd, Buffer.alloc(4), 0, position, null);
    expect(positionOf(fd)).toBe(position);
    closeSync(fd);
  }
});
