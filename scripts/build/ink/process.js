// Replaces node:process. Ink reads process.stdin as it loads, which would open the host's stream,
// and each import of the real one copies all of its properties.
export const cwd = () => process.cwd();
export const env = {};

export default { env, argv: [], platform: process.platform };
