// Replaces node:process. Ink reads process.stdin as it loads, which would open the host's stream,
// and each import of the real one copies all of its properties.
export const cwd = () => process.cwd();
export const env = {};

const nothing = () => {};

export default {
  cwd,
  env,
  argv: [],
  platform: process.platform,
  // render-frame.tsx passes Ink a stream of its own for all three.
  stdin: undefined,
  stdout: undefined,
  stderr: undefined,
  // For Ink's 'beforeExit' listener.
  once: nothing,
  off: nothing,
};
