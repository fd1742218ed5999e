export const IS_BUN = 'bun' in process.versions;

/** Bun and Deno have most of Node's modules, but not its V8 with the inspector and signals. */
export const IS_NODE = !IS_BUN && !('deno' in process.versions);
