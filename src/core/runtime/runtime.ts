export const IS_BUN = 'bun' in process.versions;

/** Bun and Deno have most of Node's modules, but not its inspector or its handling of signals. */
export const IS_NODE = !IS_BUN && !('deno' in process.versions);
