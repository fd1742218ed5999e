import { closeSync, openSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { commandLineOf, openFilesOf, readProc, readProcLink } from '#core/runtime/proc.js';

test.runIf(process.platform === 'linux')('it reads a process', () => {
  const descriptor = openSync('/dev/null', 'r');
  onTestFinished(() => closeSync(descriptor));
  const files = openFilesOf(process.pid);
  expect(files.get(descriptor)).toBe('/dev/null');
  expect([...files.keys()]).toEqual([...files.keys()].sort((a, b) => a - b));
  expect(readProc(process.pid, 'status')).toContain(`Tgid:\t${process.pid}\n`);
  expect(readProcLink(process.pid, 'cwd')).toBe(process.cwd());
  expect(commandLineOf(process.pid)[0]).toContain('node');
});

test('a process that does not exist gives empty results', () => {
  expect(readProc(-1, 'status')).toBe('');
  expect(readProcLink(-1, 'cwd')).toBeUndefined();
  expect(commandLineOf(-1)).toEqual([]);
  expect(openFilesOf(-1).size).toBe(0);
});
