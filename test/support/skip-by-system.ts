import { beforeEach } from 'vitest';
import { NEED_LINUX, NEED_UNIX } from './systems.js';

beforeEach(({ task, skip }) => {
  const isIn = (list) => list[task.file.name]?.some((part) => task.fullTestName.includes(part));
  if (process.platform !== 'linux' && isIn(NEED_LINUX)) skip('needs Linux');
  if (process.platform === 'win32' && isIn(NEED_UNIX)) skip('needs Unix');
});
