// The entry of the main bundle, dist/app.cjs, which the library and the command both load.
export * from './app.js';
export { main } from './cli/main.js';
