// Preloaded into every program of the tests' second run. It hides /proc, and has scry's own commands
// take the branches for macOS. Other programs keep the real platform, for their native binaries.
const fs = require('node:fs');
const { join, sep } = require('node:path');

for (const name of ['openSync', 'readFileSync', 'readdirSync', 'readlinkSync', 'statSync']) {
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    const isHidden = typeof path === 'string' && path.startsWith('/proc');
    return original(isHidden ? `/nowhere${path}` : path, ...rest);
  };
}
require('node:module').syncBuiltinESMExports();

const isIn = (folder) => process.argv[1]?.startsWith(join(__dirname, '../..', folder) + sep);
if (isIn('bin') || isIn('dist')) Object.defineProperty(process, 'platform', { value: 'darwin' });
